import * as yaml from 'yaml';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Findings } from './findings.ts';
import { resolvePlainScalar } from './plain-scalar.ts';
import type { Entry, Position, TreeNode } from './tree.ts';
import { expandVariables, MAX_FILE_BYTES, type Environment } from './variables.ts';

const MAX_NODES = 100_000;
export const MAX_DEPTH = 64;
export const TOO_DEEP = `nested deeper than the limit of ${MAX_DEPTH} levels.`;
const MAX_EXPANDED_CHARACTERS = 8 * MAX_FILE_BYTES;
// Repeated keys are found below, since the library's own check is quadratic.
export const YAML_OPTIONS = { schema: 'failsafe', prettyErrors: false, uniqueKeys: false } as const;
const CURLY_QUOTE = /^[‘’“”„]/;
const CURLY_QUOTES = `curly quotes do not quote in YAML. Use straight ones (" or ').`;

/** Ends the reading at once; its `cause` is the position. */
export class Refusal extends Error {}

/** Turns the library's nodes into ours, resolving aliases, merges, types and variables. */
export class TreeBuilder {
  readonly #env: Environment;
  readonly #findings: Findings;
  readonly #positionAt: (offset: number) => Position;
  readonly #anchors = new Map<string, { node: TreeNode; nodes: number; characters: number }>();
  #nodes = 0;
  #characters = 0;

  constructor(env: Environment, findings: Findings, positionAt: (offset: number) => Position) {
    this.#env = env;
    this.#findings = findings;
    this.#positionAt = positionAt;
  }

  /** `variableAt` is set inside the value of a variable, which has no place of its own in the file. */
  build(source: unknown, depth: number, variableAt?: Position): TreeNode {
    const position = variableAt ?? this.#positionAt((yaml.isNode(source) && source.range?.[0]) || 0);
    if (depth > MAX_DEPTH) {
      throw new Refusal(TOO_DEEP, { cause: position });
    }
    if (yaml.isAlias(source)) return this.#alias(source.source, position);
    const [nodes, characters] = [this.#nodes, this.#characters];
    this.#spend(1, 0, position);
    let node: TreeNode = { kind: 'scalar', value: null, position };
    if (yaml.isScalar(source)) node = this.#scalar(source, position, depth, variableAt !== undefined);
    if (yaml.isMap(source))
      node = { kind: 'map', entries: this.#entries(source, depth, variableAt), position };
    if (yaml.isSeq(source)) {
      const items = source.items.map((item) => this.build(item, depth + 1, variableAt));
      node = { kind: 'list', items, position };
    }
    if (yaml.isNode(source) && source.anchor) {
      const size = { nodes: this.#nodes - nodes, characters: this.#characters - characters };
      this.#anchors.set(source.anchor, { node, ...size });
    }
    return node;
  }

  #alias(name: string, position: Position): TreeNode {
    const anchor = this.#anchors.get(name);
    if (!anchor) throw new Refusal(`no anchor &${name} ends before this alias.`, { cause: position });
    this.#spend(anchor.nodes, anchor.characters, position);
    return anchor.node;
  }

  #spend(nodes: number, characters: number, position: Position): void {
    this.#nodes += nodes;
    this.#characters += characters;
    if (this.#nodes <= MAX_NODES && this.#characters <= MAX_EXPANDED_CHARACTERS) return;
    const limit = `${MAX_NODES} values and ${MAX_EXPANDED_CHARACTERS / 2 ** 20} MiB`;
    throw new Refusal(`with its aliases expanded, the file exceeds the limit of ${limit}.`, {
      cause: position,
    });
  }

  #entries(map: yaml.YAMLMap, depth: number, variableAt: Position | undefined): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const ownKeys = new Set<string>();
    for (const { key, value } of map.items) {
      const keyPosition = variableAt ?? this.#positionAt((yaml.isNode(key) && key.range?.[0]) || 0);
      const node = this.build(value, depth + 1, variableAt);
      if (!yaml.isScalar(key)) {
        this.#findings.fail(keyPosition, 'a key must be a plain word or a string.');
        continue;
      }
      const name = String(key.value ?? '');
      if (ownKeys.has(name))
        this.#findings.fail(keyPosition, `the key "${name}" occurs twice in this block.`);
      ownKeys.add(name);
      if (key.type === 'PLAIN' && CURLY_QUOTE.test(name)) this.#findings.fail(keyPosition, CURLY_QUOTES);
      else if (name === '<<' && key.type === 'PLAIN') this.#merge(node, entries, keyPosition);
      else entries.set(name, { keyPosition, node });
    }
    return entries;
  }

  #merge(source: TreeNode, entries: Map<string, Entry>, position: Position): void {
    for (const part of source.kind === 'list' ? source.items : [source]) {
      if (part.kind !== 'map') return this.#findings.fail(position, '"<<" takes a map or a list of maps.');
      for (const [key, entry] of part.entries) if (!entries.has(key)) entries.set(key, entry);
    }
  }

  #scalar(source: yaml.Scalar, position: Position, depth: number, isExpanded: boolean): TreeNode {
    const text = String(source.value ?? '');
    this.#spend(0, text.length, position);
    const isPlain = source.type === 'PLAIN';
    if (isPlain && !isExpanded && CURLY_QUOTE.test(text))
      return { kind: 'invalid', reason: CURLY_QUOTES, position };
    const isTyped = source.tag ? /:(int|float|bool|null)$/.test(source.tag) : isPlain;
    const value = isTyped ? resolvePlainScalar(text) : text;
    if (typeof value !== 'string' || isExpanded || !text.includes('$'))
      return { kind: 'scalar', value, position };
    try {
      return this.#expand(text, position, depth);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      return { kind: 'invalid', reason: messageOf(error), position };
    }
  }

  #expand(source: string, position: Position, depth: number): TreeNode {
    const { text, isWhole, unsetVariables } = expandVariables(source, this.#env, this.#findings.directory);
    this.#spend(0, text.length, position);
    const asText: TreeNode = { kind: 'scalar', value: text, position, unsetVariables };
    if (!isWhole) return asText;
    const document = yaml.parseDocument(text, YAML_OPTIONS);
    if (document.errors.length > 0 || yaml.isAlias(document.contents)) return asText;
    const node = this.build(document.contents, depth, position);
    const isText = node.kind === 'scalar' && typeof node.value === 'string';
    return isText ? asText : { ...node, variableText: text, unsetVariables };
  }
}
