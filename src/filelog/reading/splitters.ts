import type { Regex } from '../../ottl/regex/regex.ts';
import { type Encoding, endOfText } from './encoding.ts';

/** The bytes of an entry. What lies between `end` and `next`, such as a newline, belongs to none. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly next: number;
}

/** Finds the complete entries in bytes that start with one. `atEnd`: the file has no more for now. */
export type Splitter = (bytes: Buffer, encoding: Encoding, atEnd: boolean) => Piece[];

export const splitLines: Splitter = (bytes, { unit, newline, carriageReturn }) => {
  const pieces: Piece[] = [];
  let start = 0;
  for (let at = bytes.indexOf(newline); at >= 0; at = bytes.indexOf(newline, at + 1)) {
    if (at % unit !== 0) continue;
    const hasReturn =
      at > start && bytes[at - unit] === carriageReturn[0] && bytes[at - 1] === carriageReturn[unit - 1];
    pieces.push({ start, end: hasReturn ? at - unit : at, next: at + unit });
    start = at + unit;
  }
  return pieces;
};

/** For `nop`: whatever is there is complete. */
export const splitNowhere: Splitter = ({ length }, _encoding, atEnd) =>
  atEnd && length > 0 ? [{ start: 0, end: length, next: length }] : [];

/** `findFirst` works in characters, on the text that is left; this maps its answers to bytes. */
function splitText(findFirst: (text: string, atEnd: boolean) => Piece | undefined): Splitter {
  return (bytes, encoding, atEnd) => {
    const pieces: Piece[] = [];
    let text = encoding.decode(bytes, 0, bytes.length);
    let position = 0;
    for (let found = findFirst(text, atEnd); found; found = findFirst(text, atEnd)) {
      const start = endOfText(encoding, bytes, position, text.slice(0, found.start));
      const end = endOfText(encoding, bytes, start, text.slice(found.start, found.end));
      position = endOfText(encoding, bytes, end, text.slice(found.end, found.next));
      pieces.push({ start, end, next: position });
      text = text.slice(found.next);
    }
    return pieces;
  };
}

function afterCharacter(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}

export function splitAtStart(pattern: Regex, omitPattern: boolean): Splitter {
  return splitText((text) => {
    const first = pattern.find(text);
    if (!first) return undefined;
    if (first.start > 0) return { start: 0, end: first.start, next: first.start };
    // As in the Collector, an entry has at least one character after its pattern.
    const second = first.end < text.length ? pattern.find(text, afterCharacter(text, first.end)) : undefined;
    return second && { start: omitPattern ? first.end : 0, end: second.start, next: second.start };
  });
}

export function splitAtEnd(pattern: Regex, omitPattern: boolean): Splitter {
  return splitText((text, atEnd) => {
    let match = pattern.find(text);
    if (match?.end === 0) match = text === '' ? undefined : pattern.find(text, afterCharacter(text, 0));
    // A match at the end of a chunk may come out otherwise with the next one, whose first character may be cut.
    if (!match || (!atEnd && match.end >= text.length - 1)) return undefined;
    return { start: 0, end: omitPattern ? match.start : match.end, next: match.end };
  });
}
