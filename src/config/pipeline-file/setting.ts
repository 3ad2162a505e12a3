import { resolve } from 'node:path';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { isDouble, isInt, toNumber, type Value } from '../../model/value.ts';
import { parseDuration } from './duration.ts';
import type { Findings } from './findings.ts';
import { fingerprint, type Position, type Scalar, type TreeNode } from './tree.ts';

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

/**
 * One place in the pipeline file, present or not. No reader throws: a bad value is recorded with its
 * position and reads as `undefined`, like an absent one, so write `setting.get('x').int() ?? 5`.
 * Types are as strict as the Collector's: `"5"` is no number and `5` is no string.
 */
export class Setting {
  readonly path: string;
  /** Of a plain value; otherwise of its key, or of the enclosing block. */
  readonly position: Position;
  readonly #keyPosition: Position;
  readonly #node: TreeNode | undefined;
  readonly #findings: Findings;
  readonly #children = new Map<string, Setting>();
  #items: Setting[] | undefined;
  #acceptsAnyKey = false;

  constructor(node: TreeNode | undefined, findings: Findings, path = '', keyPosition?: Position) {
    this.#node = node;
    this.#findings = findings;
    this.path = path;
    this.#keyPosition = keyPosition ?? node?.position ?? { line: 1, column: 1 };
    this.position = this.kind === 'scalar' || this.kind === 'invalid' ? node!.position : this.#keyPosition;
    for (const name of node?.unsetVariables ?? []) this.warn(`the variable ${name} is not set.`);
  }

  /** `none` stands for an absent key and for an empty value alike. */
  get kind(): 'none' | TreeNode['kind'] {
    const node = this.#node;
    return node === undefined || (node.kind === 'scalar' && node.value === null) ? 'none' : node.kind;
  }

  get isSet(): boolean {
    return this.kind !== 'none';
  }

  /** True also for a key with nothing after it. */
  get isWritten(): boolean {
    return this.#node !== undefined;
  }

  /** `file:line:column` */
  get place(): string {
    return this.#findings.place(this.position);
  }

  get fingerprint(): string {
    return fingerprint(this.#node);
  }

  /** Asking for a key is what makes it known; the keys that nobody asks for are reported as misspelt. */
  get(key: string): Setting {
    let child = this.#children.get(key);
    if (child === undefined) {
      const entry = this.#expect('map', 'a map of settings')?.entries.get(key);
      const path = this.path === '' ? key : `${this.path}.${key}`;
      child = new Setting(entry?.node, this.#findings, path, entry?.keyPosition ?? this.position);
      this.#children.set(key, child);
    }
    return child;
  }

  keys(): string[] {
    return [...(this.#expect('map', 'a map')?.entries.keys() ?? [])];
  }

  /** For a map whose keys the user chooses. */
  entries(): [key: string, value: Setting][] {
    return this.keys().map((key) => [key, this.get(key)]);
  }

  list(): Setting[] {
    return (this.#items ??= (this.#expect('list', 'a list')?.items ?? []).map(
      (item, index) => new Setting(item, this.#findings, `${this.path}[${index}]`),
    ));
  }

  /** The items of a list of strings, for which the Collector also takes one comma-separated string. */
  stringItems(): Setting[] {
    if (this.kind !== 'scalar') return this.list();
    const { position } = this;
    const text = this.string();
    return (text ? text.split(',') : []).map(
      (value) => new Setting({ kind: 'scalar', value, position }, this.#findings, this.path),
    );
  }

  strings(): string[] {
    return this.stringItems().map((item) => item.string() ?? '');
  }

  string(): string | undefined {
    const text = this.#node?.variableText;
    if (text !== undefined) return text === '' ? undefined : text;
    const value = this.#scalar('a string');
    if (value === undefined || typeof value === 'string') return value;
    return this.fail(`expected a string, but found ${this.#describe()}. Put it in quotes.`);
  }

  /** An absolute path. */
  filePath(): string | undefined {
    const text = this.string();
    return text ? resolve(this.#findings.directory, text) : undefined;
  }

  boolean(): boolean | undefined {
    const value = this.#scalar('true or false');
    return value === undefined || typeof value === 'boolean' ? value : this.#mismatch('true or false');
  }

  number({ min = -Infinity, max = Infinity }: Range = {}): number | undefined {
    const value = this.#scalar('a number');
    if (value === undefined) return undefined;
    if (!isInt(value) && !isDouble(value)) return this.#mismatch('a number');
    const number = toNumber(value);
    if (number < min) return this.fail(`must be at least ${min}.`);
    return number > max ? this.fail(`must be at most ${max}.`) : number;
  }

  /** Cuts off a fraction, as the Collector does. */
  int(range?: Range): number | undefined {
    const number = this.number(range);
    if (number === undefined) return undefined;
    return Number.isFinite(number) ? Math.trunc(number) : this.fail('must be a finite number.');
  }

  /** In milliseconds, and not negative unless `min` allows it. A bare number is nanoseconds, as in Go. */
  duration({ min = 0 }: Pick<Range, 'min'> = {}): number | undefined {
    const expected = 'a duration such as 500ms, 10s or 1h30m';
    const value = this.#scalar(expected);
    if (value === undefined) return undefined;
    if (typeof value === 'boolean') return this.#mismatch(expected);
    const duration = typeof value === 'string' ? parseDuration(value) : toNumber(value) / 1e6;
    if (duration === undefined || !Number.isFinite(duration)) return this.fail(`expected ${expected}.`);
    if (typeof value !== 'string' && duration !== 0) this.warn('a number without a unit means nanoseconds.');
    return duration < min ? this.fail(`must be at least ${min}ms.`) : duration;
  }

  oneOf<const Choice extends string>(
    choices: readonly Choice[],
    { ignoreCase = false }: { ignoreCase?: boolean } = {},
  ): Choice | undefined {
    const text = this.string();
    if (text === undefined) return undefined;
    const fold = (word: string): string => (ignoreCase ? word.toLowerCase() : word);
    return (
      choices.find((choice) => fold(choice) === fold(text)) ??
      this.fail(`"${text}" is not one of ${choices.filter(Boolean).join(', ')}.${didYouMean(text, choices)}`)
    );
  }

  /** Anything, as a fresh model value, in which `1` and `1.0` differ. */
  value(): Value | undefined {
    if (this.kind === 'list') return this.list().map((item) => item.value() ?? null);
    if (this.kind !== 'map') return this.#scalar('a value');
    return new Map(this.entries().map(([key, entry]) => [key, entry.value() ?? null]));
  }

  required(): this {
    if (!this.isSet) this.fail('is required.');
    return this;
  }

  fail(message: string): undefined {
    this.#findings.fail(this.position, this.#labelled(message));
    return undefined;
  }

  /** An error that points at the key, not at its value. */
  failAtKey(message: string): void {
    this.#findings.fail(this.#keyPosition, this.#labelled(message));
  }

  warn(message: string): void {
    this.#findings.warn(this.position, this.#labelled(message));
  }

  /** If set, an error: for a Collector option that would change the result and that we cannot honour. */
  unsupported(advice: string = ''): void {
    this.acceptAnyKey();
    if (this.isSet) this.failAtKey(`is not supported in a process. ${advice}`.trimEnd());
  }

  /** If written, named in the one notice: for a Collector option that means nothing in a process. */
  ignore(): void {
    this.acceptAnyKey();
    if (this.isWritten) this.#findings.ignore(this.path);
  }

  /** Spares this block the check for unknown keys, as when its type is already reported as unknown. */
  acceptAnyKey(): void {
    this.#acceptsAnyKey = true;
  }

  /** Called once on the root, after every component has read its block. */
  reportUnknownKeys(): void {
    if (this.#acceptsAnyKey) return;
    for (const child of [...this.#children.values(), ...(this.#items ?? [])]) child.reportUnknownKeys();
    if (this.#node?.kind !== 'map' || this.#children.size === 0) return;
    for (const [key, { keyPosition }] of this.#node.entries) {
      if (this.#children.has(key)) continue;
      const known = [...this.#children.keys()];
      const hint = didYouMean(key, known) || ` The keys here are ${known.sort().join(', ')}.`;
      this.#findings.fail(keyPosition, this.#labelled(`unknown key "${key}".${hint}`));
    }
  }

  #labelled(message: string): string {
    return this.path === '' ? message : `${this.path}: ${message}`;
  }

  #scalar(expected: string): NonNullable<Scalar> | undefined {
    return this.#expect('scalar', expected)?.value ?? undefined;
  }

  #expect<Kind extends TreeNode['kind']>(
    kind: Kind,
    expected: string,
  ): (TreeNode & { kind: Kind }) | undefined {
    if (!this.isSet) return undefined;
    return this.#node?.kind === kind ? (this.#node as TreeNode & { kind: Kind }) : this.#mismatch(expected);
  }

  #mismatch(expected: string): undefined {
    if (this.#node?.kind === 'invalid') return this.fail(this.#node.reason);
    return this.fail(`expected ${expected}, but found ${this.#describe()}.`);
  }

  /** Never the value itself, which may be a secret. */
  #describe(): string {
    if (this.#node?.kind !== 'scalar') return `a ${this.kind}`;
    const type = typeof this.#node.value;
    return type === 'string' || type === 'boolean' ? `a ${type}` : 'a number';
  }
}
