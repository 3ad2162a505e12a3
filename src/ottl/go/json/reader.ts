import { makeDouble, type Value, type ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { parseFloat64, parseInt64 } from '../../runtime/numbers.ts';

export const MAX_JSON_DEPTH = 128;

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /[-\d][-+.\deE]*/y;
const PLAIN_TEXT = /[^"\\\0]*/y;
const UNICODE_ESCAPES = /(?:\\u[\da-fA-F]{4}){1,2}/y;
const LEADING_SURROGATE_PAIR = /^[\u{10000}-\u{10ffff}]/u;
const ESCAPES: Record<string, string> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
const WORDS: [string, Value][] = [
  ['true', true],
  ['false', false],
  ['null', null],
];

/**
 * Reads what the Collector reads, which is more than the standard allows: control characters in
 * strings, and numbers such as `01` and `1.`. Errors give a place and never the text, which may be secret.
 */
export class JsonReader {
  private readonly text: string;
  private readonly keepInts: boolean;
  private position = 0;

  constructor(text: string, keepInts: boolean) {
    this.text = text;
    this.keepInts = keepInts;
  }

  readDocument(): Value {
    const value = this.readValue(0);
    this.take(SPACE);
    if (this.position < this.text.length && this.text[this.position] !== '\0')
      this.fail('the end of the text');
    return value;
  }

  private fail(expected: string): never {
    throw new OttlError(`invalid JSON: expected ${expected} at character ${this.position + 1}`);
  }

  private take(pattern: RegExp): string {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  private accept(token: string): boolean {
    if (this.text.charCodeAt(this.position) <= 0x20) this.take(SPACE);
    if (!this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  private readValue(depth: number): Value {
    if (this.accept('"')) return this.readString();
    const isMap = this.accept('{');
    if (isMap || this.accept('[')) {
      if (depth >= MAX_JSON_DEPTH) throw new OttlError(`JSON is nested more than ${MAX_JSON_DEPTH} deep`);
      return isMap ? this.readMap(depth + 1) : this.readList(depth + 1);
    }
    const number = this.take(NUMBER);
    if (number !== '') return this.toNumber(number);
    const word = WORDS.find(([spelling]) => this.accept(spelling));
    return word ? word[1] : this.fail('a value');
  }

  private toNumber(text: string): Value {
    const int = this.keepInts ? parseInt64(text) : undefined;
    if (int !== undefined) return int;
    const double = parseFloat64(text);
    if (double !== undefined) return makeDouble(double);
    this.position -= text.length;
    return this.fail('a number that fits a double');
  }

  private readMap(depth: number): ValueMap {
    const map: ValueMap = new Map();
    if (this.accept('}')) return map;
    do {
      const key = this.accept('"') ? this.readString() : this.accept('null') ? '' : this.fail('a key');
      if (!this.accept(':')) this.fail('":"');
      map.set(key, this.readValue(depth));
    } while (this.accept(','));
    return this.accept('}') ? map : this.fail('"," or "}"');
  }

  private readList(depth: number): Value[] {
    const list: Value[] = [];
    if (this.accept(']')) return list;
    do list.push(this.readValue(depth));
    while (this.accept(','));
    return this.accept(']') ? list : this.fail('"," or "]"');
  }

  private readString(): string {
    let text = this.take(PLAIN_TEXT);
    while (this.text[this.position] === '\\') text += this.readEscape() + this.take(PLAIN_TEXT);
    if (this.text[this.position] !== '"') this.fail('the end of the string');
    this.position += 1;
    return text;
  }

  private readEscape(): string {
    const simple = ESCAPES[this.text.charAt(this.position + 1)];
    if (simple !== undefined) {
      this.position += 2;
      return simple;
    }
    const start = this.position;
    const units = JSON.parse(`"${this.take(UNICODE_ESCAPES) || this.fail('a valid escape')}"`) as string;
    if (LEADING_SURROGATE_PAIR.test(units)) return units;
    this.position = start + 6;
    return units.charAt(0).toWellFormed();
  }
}
