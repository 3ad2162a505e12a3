// Numbers as Go's strconv reads and writes them.
import { type Int, makeInt } from '../../model/value.ts';

export const MIN_INT64 = -(2n ** 63n);
export const MAX_INT64 = 2n ** 63n - 1n;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
const TRUE_WORDS = new Set(['1', 't', 'T', 'true', 'TRUE', 'True']);
const FALSE_WORDS = new Set(['0', 'f', 'F', 'false', 'FALSE', 'False']);

/** Base 10. Undefined for anything else, and beyond int64. */
export function parseInt64(text: string): Int | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  if (text.length < 16) return Number(text) || 0;
  if (!Number.isFinite(Number(text))) return undefined;
  const value = BigInt(text);
  return value < MIN_INT64 || value > MAX_INT64 ? undefined : makeInt(value);
}

/** Undefined for bad syntax and on overflow. */
export function parseFloat64(text: string): number | undefined {
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  const plain = text.includes('_') ? withoutSeparators(text) : text;
  const value = DECIMAL.test(plain) ? Number(plain) : parseHexadecimal(plain);
  return Number.isFinite(value) ? value : undefined;
}

function withoutSeparators(text: string): string {
  return text.replace(/^[+-]?0x/i.test(text) ? /(?<=[\da-fx])_(?=[\da-f])/gi : /(?<=\d)_(?=\d)/g, '');
}

function parseHexadecimal(text: string): number {
  const [, sign, whole = '', fraction = '', exponent] = HEXADECIMAL.exec(text) ?? [];
  const mantissa = Number(`0x${whole}${fraction}`);
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since 2 ** power alone can overflow where the product does not.
  const magnitude = mantissa === 0 ? 0 : mantissa * 2 ** Math.ceil(power / 2) * 2 ** Math.floor(power / 2);
  return sign === '-' ? -magnitude : magnitude;
}

export function parseBool(text: string): boolean | undefined {
  if (TRUE_WORDS.has(text)) return true;
  return FALSE_WORDS.has(text) ? false : undefined;
}

/** Go's `int64(x)` on amd64: NaN and whatever is out of range become the lowest int. */
export function truncateToInt(value: number): Int {
  const whole = Math.trunc(value);
  if (Number.isSafeInteger(whole)) return whole || 0;
  return Math.abs(whole) < 2 ** 63 ? BigInt(whole) : MIN_INT64;
}

/** A finite double as encoding/json writes it: as JavaScript does, but for the sign of zero. */
export function formatJsonDouble(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}
