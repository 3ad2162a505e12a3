// Reads the everyday part of RE2 syntax: the part whose meaning can be given exactly to JavaScript's engine.
// All else, invalid patterns included, is left to re2js.
import {
  type CharacterSet,
  complement,
  NEWLINE,
  rangesOf,
  union,
  withOtherCases,
  WORD,
} from './character-set.ts';

export type Assertion = 'textStart' | 'textEnd' | 'lineStart' | 'lineEnd' | 'wordBoundary';

export type Node =
  | { type: 'character'; set: CharacterSet }
  | { type: 'assertion'; kind: Assertion }
  | { type: 'sequence' | 'choice'; parts: Node[] }
  | { type: 'capture'; body: Node }
  | { type: 'repeat'; body: Node; min: number; max: number; lazy: boolean };

const LONGEST_SOURCE = 2000;
const DEEPEST_NESTING = 30;
const CLASSES: Record<string, CharacterSet> = {
  d: rangesOf('09'),
  s: rangesOf('\t\n', '\f\r', '  '),
  w: WORD,
};
const CONTROLS: Record<string, number> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ESCAPED_ASSERTIONS: Record<string, Assertion> = { A: 'textStart', z: 'textEnd', b: 'wordBoundary' };
const NOT_SIMPLE = Symbol('not simple');

export function parseSimple(source: string): { root: Node; groupNames: string[] } | undefined {
  if (source.length > LONGEST_SOURCE || !source.isWellFormed()) return undefined;
  const reader = new Reader(source);
  try {
    return { root: reader.whole(), groupNames: reader.groupNames };
  } catch (error) {
    if (error === NOT_SIMPLE) return undefined;
    throw error;
  }
}

class Reader {
  readonly groupNames = [''];
  readonly #source: string;
  #position = 0;
  #flags = '';

  constructor(source: string) {
    this.#source = source;
  }

  whole(): Node {
    const root = this.#choice(0);
    if (this.#position < this.#source.length) throw NOT_SIMPLE;
    return root;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#source);
    if (match) this.#position = pattern.lastIndex;
    return match;
  }

  #choice(depth: number): Node {
    if (depth > DEEPEST_NESTING) throw NOT_SIMPLE;
    const parts = [this.#sequence(depth)];
    while (this.#take(/\|/y)) parts.push(this.#sequence(depth));
    return parts.length === 1 ? parts[0]! : { type: 'choice', parts };
  }

  #sequence(depth: number): Node {
    const parts: Node[] = [];
    while (!this.#take(/(?=[|)]|$)/y)) {
      const flags = this.#take(/\(\?([ims]+)\)/y)?.[1];
      if (flags) this.#flags += flags;
      else parts.push(this.#repeated(this.#atom(depth)));
    }
    return parts.length === 1 ? parts[0]! : { type: 'sequence', parts };
  }

  #repeated(body: Node): Node {
    const match = this.#take(/(?:([*+?])|\{(0|[1-9]\d{0,2})(,)?([1-9]\d{0,2})?\})(\?)?/y);
    if (!match) return body;
    const [, mark, low, comma, high, lazy] = match;
    const min = mark ? Number(mark === '+') : Number(low);
    const max = mark ? (mark === '?' ? 1 : Infinity) : Number(comma ? (high ?? Infinity) : low);
    if (max < Math.max(1, min) || (high && !comma)) throw NOT_SIMPLE;
    return { type: 'repeat', body, min, max, lazy: lazy !== undefined };
  }

  #atom(depth: number): Node {
    const group = this.#take(/\((?:\?([ims]*):|\?P?<(\w+)>|(?!\?))/y);
    if (group) return this.#group(depth, group[1], group[2]);
    const multiline = this.#flags.includes('m');
    if (this.#take(/\^/y)) return { type: 'assertion', kind: multiline ? 'lineStart' : 'textStart' };
    if (this.#take(/\$/y)) return { type: 'assertion', kind: multiline ? 'lineEnd' : 'textEnd' };
    const escaped = this.#take(/\\([Azb])/y)?.[1];
    if (escaped) return { type: 'assertion', kind: ESCAPED_ASSERTIONS[escaped]! };
    return { type: 'character', set: this.#characterSet() };
  }

  #group(depth: number, flags: string | undefined, name: string = ''): Node {
    if (flags === undefined) this.groupNames.push(name);
    const outerFlags = this.#flags;
    this.#flags += flags ?? '';
    const body = this.#choice(depth + 1);
    this.#flags = outerFlags;
    if (!this.#take(/\)/y)) throw NOT_SIMPLE;
    return flags === undefined ? { type: 'capture', body } : body;
  }

  #characterSet(): CharacterSet {
    if (this.#take(/\./y)) return complement(this.#flags.includes('s') ? [] : NEWLINE);
    const opening = this.#take(/\[(\^?)/y);
    if (!opening) {
      if (this.#take(/[(*+?{]/y)) throw NOT_SIMPLE;
      return this.#namedClass() ?? this.#range(false);
    }
    const parts: CharacterSet[] = [];
    do {
      if (this.#take(/\]|\[:/y)) throw NOT_SIMPLE;
      parts.push(this.#namedClass() ?? this.#range(true));
    } while (!this.#take(/\]/y));
    return opening[1] ? complement(union(...parts)) : union(...parts);
  }

  #namedClass(): CharacterSet | undefined {
    const letter = this.#take(/\\([dswDSW])/y)?.[1];
    if (!letter) return undefined;
    const set = this.#folded(CLASSES[letter.toLowerCase()]!);
    return letter in CLASSES ? set : complement(set);
  }

  #range(inBrackets: boolean): CharacterSet {
    const first = this.#character();
    const last = inBrackets && this.#take(/-(?!\])/y) ? this.#character() : first;
    if (last < first) throw NOT_SIMPLE;
    return this.#folded([[first, last]]);
  }

  #folded(set: CharacterSet): CharacterSet {
    if (!this.#flags.includes('i')) return set;
    if (set.at(-1)![1] > 0x7f) throw NOT_SIMPLE;
    return withOtherCases(set);
  }

  #character(): number {
    const match = this.#take(/([^\\])|\\([ -/:-@[-^`{-~])|\\([atnvfr])|\\x([\da-fA-F]{2})/uy);
    if (!match) throw NOT_SIMPLE;
    const [, plain, punctuation, control, hex] = match;
    return (plain ?? punctuation)?.codePointAt(0) ?? (control ? CONTROLS[control]! : parseInt(hex!, 16));
  }
}
