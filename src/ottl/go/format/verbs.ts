// What each verb of Go's fmt does with an int, a double, a string or bytes; `undefined` if it does not apply.
import type { Int } from '../../../model/value.ts';
import { asBuffer, encodeUtf8 } from '../../runtime/utf8.ts';
import { formatFloat, hasSignBit, type FloatStyle } from './float.ts';
import { canBackquote, isPrintable, quote } from './quote.ts';

export interface Verb {
  letter: string;
  plus: boolean;
  minus: boolean;
  sharp: boolean;
  space: boolean;
  zero: boolean;
  /** `%#v`. */
  goSyntax: boolean;
  width: number;
  precision: number | undefined;
}

const RADIXES: Record<string, number> = { v: 10, d: 10, b: 2, o: 8, O: 8, x: 16, X: 16 };
const RADIX_PREFIXES: Record<string, string> = { b: '0b', x: '0x', X: '0X' };

/** Widths count characters. */
export function pad(text: string, verb: Verb, zero: boolean = verb.zero): string {
  if (verb.width === 0 || text.length >= 2 * verb.width) return text;
  const missing = Math.max(0, verb.width - Array.from(text).length);
  return verb.minus ? text + ' '.repeat(missing) : (zero ? '0' : ' ').repeat(missing) + text;
}

function signOf(negative: boolean, verb: Verb): string {
  if (negative) return '-';
  return verb.plus ? '+' : verb.space ? ' ' : '';
}

function characterOf(value: Int): string {
  const isValid = value >= 0 && value <= 0x10ffff;
  return isValid ? String.fromCodePoint(Number(value)).toWellFormed() : '\ufffd';
}

export function printInt(value: Int, verb: Verb): string | undefined {
  const { letter, precision } = verb;
  if (letter === 'c') return pad(characterOf(value), verb);
  if (letter === 'q') return pad(quote(characterOf(value), "'", verb.plus), verb);
  if (letter === 'U') return printCodePoint(value, verb);
  const radix = RADIXES[letter];
  if (radix === undefined) return undefined;
  if (precision === 0 && value === 0) return pad('', verb, false);

  const sign = signOf(value < 0, verb);
  const minimumDigits = precision ?? (verb.zero && !verb.minus ? verb.width - sign.length : 0);
  let digits = (value < 0 ? -value : value).toString(radix).padStart(minimumDigits, '0');
  if (letter === 'X') digits = digits.toUpperCase();
  if (verb.sharp && radix === 8 && !digits.startsWith('0')) digits = `0${digits}`;
  const prefix = letter === 'O' ? '0o' : verb.sharp ? (RADIX_PREFIXES[letter] ?? '') : '';
  return pad(sign + prefix + digits, verb, false);
}

function printCodePoint(value: Int, verb: Verb): string {
  const digits = BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  const character = characterOf(value);
  const isShown = verb.sharp && character.codePointAt(0) === value && isPrintable(character);
  const code = `U+${digits.padStart(Math.max(4, verb.precision ?? 0), '0')}`;
  return pad(isShown ? `${code} '${character}'` : code, verb, false);
}

export function printDouble(value: number, verb: Verb): string | undefined {
  if (!'vbgGxXfFeE'.includes(verb.letter)) return undefined;
  if (Number.isNaN(value)) return pad(`${signOf(false, verb)}NaN`, verb, false);
  if (!Number.isFinite(value)) return pad(`${signOf(value < 0, verb) || '+'}Inf`, verb, false);

  const style = (verb.letter === 'v' ? 'g' : verb.letter.toLowerCase()) as FloatStyle;
  const precision = verb.precision ?? (style === 'e' || style === 'f' ? 6 : undefined);
  let text = formatFloat(Math.abs(value), style, precision);
  if (verb.sharp && style !== 'b') {
    text = keepPoint(text, 'vgGx'.includes(verb.letter) ? (precision ?? 6) : 0);
  }
  if ('GXE'.includes(verb.letter)) text = text.toUpperCase();
  const sign = signOf(hasSignBit(value), verb);
  return verb.zero && !verb.minus
    ? sign + text.padStart(verb.width - sign.length, '0')
    : pad(sign + text, verb);
}

/** The `#` flag: always a decimal point, and zeros up to a number of significant digits. */
function keepPoint(text: string, significant: number): string {
  const tailStart = text.search(text.startsWith('0x') ? /p/ : /e|$/);
  const mantissa = text.slice(0, tailStart);
  const present = mantissa === '0' ? 1 : mantissa.replace('.', '').replace(/^0+/, '').length;
  const zeros = '0'.repeat(Math.max(0, significant - present));
  return mantissa + (mantissa.includes('.') ? '' : '.') + zeros + text.slice(tailStart);
}

export function printString(value: string, verb: Verb): string | undefined {
  const { letter, precision } = verb;
  if (letter === 'x' || letter === 'X') return printHex(encodeUtf8(value), verb);
  const text =
    precision === undefined
      ? value
      : Array.from(value.slice(0, 2 * precision))
          .slice(0, precision)
          .join('');
  if (letter === 'q' || verb.goSyntax) {
    return pad(verb.sharp && canBackquote(text) ? `\`${text}\`` : quote(text, '"', verb.plus), verb);
  }
  return letter === 's' || letter === 'v' ? pad(text, verb) : undefined;
}

export function printHex(value: Uint8Array, verb: Verb): string {
  const hex = asBuffer(value.subarray(0, verb.precision)).toString('hex');
  const groups = (verb.space ? hex.match(/../g) : hex && [hex]) || [];
  const text = groups.map((group) => (verb.sharp ? `0x${group}` : group)).join(' ');
  return pad(verb.letter === 'X' ? text.toUpperCase() : text, verb);
}
