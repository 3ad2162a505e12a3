import type { WallTime } from './calendar.ts';

/** A time's text, how far it has been read, and what it has said so far. A reader gives -1 or false for a mismatch. */
export class TimeScanner implements WallTime {
  readonly text: string;
  position = 0;
  year = 0;
  month = -1;
  day = -1;
  dayOfYear = -1;
  hour = 0;
  minute = 0;
  second = 0;
  nanosecond = 0;
  /** 0 for AM, 1 for PM. */
  halfOfDay = -1;
  isUtc = false;
  offset: number | undefined = undefined;
  abbreviation = '';

  constructor(text: string) {
    this.text = text;
  }

  accept(token: string): boolean {
    if (!this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  /** The pattern must be sticky. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  digitAt(distance: number): number {
    const digit = this.text.charCodeAt(this.position + distance) - 0x30;
    return digit >= 0 && digit <= 9 ? digit : -1;
  }

  readNumber(fewestDigits: number, mostDigits: number): number {
    let value = 0;
    let count = 0;
    for (; count < mostDigits && this.digitAt(count) >= 0; count++) value = value * 10 + this.digitAt(count);
    if (count < fewestDigits) return -1;
    this.position += count;
    return value;
  }

  /** Gives the index of the longest name that comes next. The names are in lower case. */
  readName(names: readonly string[]): number {
    let found = -1;
    let length = 0;
    names.forEach((name, index) => {
      const next = this.text.slice(this.position, this.position + name.length);
      if (name.length > length && next.toLowerCase() === name) [found, length] = [index, name.length];
    });
    this.position += length;
    return found;
  }

  /** A separator and digits, of which the first nine count. Without a count, as many as there are. */
  readFraction(count?: number): boolean {
    const separator = this.text[this.position];
    if (separator !== '.' && separator !== ',') return false;
    let length = 0;
    let nanosecond = 0;
    for (; length !== count && this.digitAt(length + 1) >= 0; length++) {
      if (length < 9) nanosecond += this.digitAt(length + 1) * DIGIT_WORTH[length]!;
    }
    if (length < (count ?? 1)) return false;
    this.nanosecond = nanosecond;
    this.position += length + 1;
    return true;
  }
}

const DIGIT_WORTH = [1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];
