import { makeInt, type Int } from '../../model/value.ts';
import { MAX_INT64, MIN_INT64 } from '../runtime/numbers.ts';

const PREFIX_BASES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };

/** Go's `strconv.ParseInt`. Base 0 takes the base from a prefix, and allows underscores between digits. */
export function parseIntInBase(text: string, base: number): Int | undefined {
  const negative = text.startsWith('-');
  let digits = negative || text.startsWith('+') ? text.slice(1) : text;
  if (base === 0) {
    const prefixBase = PREFIX_BASES[digits.slice(0, 2).toLowerCase()];
    if (/^_|__|_$/.test(digits)) return undefined;
    base = prefixBase ?? (digits.startsWith('0') ? 8 : 10);
    digits = digits.slice(prefixBase ? 2 : 0).replaceAll('_', '');
  }
  if (digits === '' || base < 2 || base > 36) return undefined;

  let magnitude = 0n;
  for (const character of digits.replace(/^0+/, '')) {
    const digit = /\w/.test(character) ? Number.parseInt(character, base) : NaN;
    if (Number.isNaN(digit)) return undefined;
    magnitude = magnitude * BigInt(base) + BigInt(digit);
    if (magnitude > (negative ? -MIN_INT64 : MAX_INT64)) return undefined;
  }
  return makeInt(negative ? -magnitude : magnitude);
}
