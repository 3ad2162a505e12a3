import { decodeUtf8, encodeUtf8 } from '../runtime/utf8.ts';

const NOT_ASCII = /[^\0-\x7f]/;
const SPACE = /\p{White_Space}/u;

/** Removes from both ends the characters that pass the test. */
export function trimWhere(text: string, unwanted: (character: string) => boolean): string {
  let start = 0;
  for (const character of text) {
    if (!unwanted(character)) break;
    start += character.length;
  }
  let end = text.length;
  while (end > start) {
    const size = end - start > 1 && text.codePointAt(end - 2)! > 0xffff ? 2 : 1;
    if (!unwanted(text.slice(end - size, end))) break;
    end -= size;
  }
  return text.slice(start, end);
}

/** Unlike `String.prototype.trim`, Go removes U+0085 and keeps U+FEFF. */
export function trimSpace(text: string): string {
  if (isGraphicAscii(text.charCodeAt(0)) && isGraphicAscii(text.charCodeAt(text.length - 1))) return text;
  return trimWhere(text, (character) => SPACE.test(character));
}

function isGraphicAscii(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}

/** Go maps one character to one, whatever its neighbours: no final sigma, and no dot left over from İ. */
export function toLowerCase(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text.toWellFormed().replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase();
}

/** Go maps one character to one: ß stays ß. */
export function toUpperCase(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toUpperCase();
  return Array.from(text.toWellFormed(), upperCharacter).join('');
}

function upperCharacter(character: string): string {
  const upper = character.toUpperCase();
  if (upper.length === character.length) return upper;
  // Greek letters with an iota below have a one-character capital as well, 8 or 9 places on.
  const code = character.charCodeAt(0);
  const capital = [8, 9].map((step) => String.fromCharCode(code + step));
  return capital.find((candidate) => candidate.toLowerCase() === character) ?? character;
}

/** Go's `text[start:end]`. With `wholeCharacters`, a character that a bound would cut is left out. */
export function sliceBytes(text: string, start: number, end: number, wholeCharacters: boolean): string {
  // No code unit is less than a byte, so the rest of a long text need not be looked at.
  const head = text.slice(0, end + 1);
  if (Buffer.byteLength(head) === head.length) return head.slice(start, end);
  const bytes = encodeUtf8(head);
  if (wholeCharacters) {
    while (isContinuationByte(bytes[start])) start++;
    while (end > start && isContinuationByte(bytes[end])) end--;
  }
  return decodeUtf8(bytes.subarray(start, end));
}

function isContinuationByte(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}
