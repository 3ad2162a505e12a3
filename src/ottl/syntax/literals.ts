import { type Double, type Int, makeDouble, makeInt } from '../../model/value.ts';
import { Fault, type Place } from './fault.ts';

const ESCAPE = /\\(?:([0-3][0-7]{2})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))/gsu;
const SIMPLE_ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  '"': '"',
};

/** Takes the text with its quotes. As in the Collector, `\xe9` is the character U+00E9 and not a byte. */
export function readString(text: string, { start }: Place): string {
  type Groups = [
    string | undefined,
    string | undefined,
    string | undefined,
    string | undefined,
    string,
    number,
  ];
  return text.slice(1, -1).replace(ESCAPE, (escape: string, ...groups: Groups) => {
    const [octal, byte, short, long, character, index] = groups;
    const code = octal ? parseInt(octal, 8) : parseInt(byte ?? short ?? long ?? '', 16);
    if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) return String.fromCodePoint(code);
    if (Object.hasOwn(SIMPLE_ESCAPES, character)) return SIMPLE_ESCAPES[character]!;
    throw new Fault(
      { start: start + 1 + index, end: start + 1 + index + escape.length },
      `${escape} is not a valid escape in a string`,
      `For a backslash, as in a regular expression, write two: \\${escape}`,
    );
  });
}

export function readBytes(text: string, place: Place): Uint8Array {
  if (text.length % 2 === 1) throw new Fault(place, 'bytes need an even number of hex digits');
  return new Uint8Array(Buffer.from(text.slice(2), 'hex'));
}

export function readDouble(text: string, place: Place): Double {
  if (!Number.isFinite(Number(text))) throw new Fault(place, 'this number is too large for a double');
  return makeDouble(Number(text));
}

/** As in Go, a leading zero means octal. */
export function readInt(text: string, place: Place): Int {
  if (/^0\d*[89]/.test(text)) {
    throw new Fault(place, 'a number that starts with 0 is octal', 'Leave out the leading zero.');
  }
  const value = BigInt(text.startsWith('0') ? `0o${text}` : text);
  if (value >= 2n ** 63n) {
    throw new Fault(place, 'this number is too large for an int', `For a double, write ${text}.0`);
  }
  return makeInt(value);
}
