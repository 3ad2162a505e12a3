import { createRequire } from 'node:module';
import { isDouble, isInt, makeDouble, toNumber, type Value } from '../../../model/value.ts';
import { parseFloat64, parseInt64, truncateToInt } from '../../../ottl/runtime/numbers.ts';
import { valueAsString } from '../../../ottl/runtime/stringify.ts';
import { encodeUtf8 } from '../../../ottl/runtime/utf8.ts';

const require = createRequire(import.meta.url);

/** Each gives `undefined` for a value that it cannot convert. */
export const CONVERSIONS = {
  string: valueAsString,
  int(value: Value): Value | undefined {
    if (typeof value === 'string') return parseInt64(value);
    if (typeof value === 'boolean') return Number(value);
    if (isInt(value)) return value;
    return isDouble(value) ? truncateToInt(toNumber(value)) : undefined;
  },
  double(value: Value): Value | undefined {
    if (isInt(value) || isDouble(value)) return makeDouble(toNumber(value));
    const number = typeof value === 'string' ? parseFloat64(value) : undefined;
    if (number !== undefined) return makeDouble(number);
    return typeof value === 'boolean' ? makeDouble(Number(value)) : undefined;
  },
};

/** SHA-256 in hex. A list, a map, bytes and nil become the empty string. */
export function createHasher(): (value: Value) => string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return (value) => {
    const bytes = bytesToHash(value);
    return bytes ? createHash('sha256').update(bytes).digest('hex') : '';
  };
}

function bytesToHash(value: Value): Uint8Array | undefined {
  if (typeof value === 'string') return encodeUtf8(value);
  if (typeof value === 'boolean') return Uint8Array.of(Number(value));
  const bytes = Buffer.alloc(8);
  if (isInt(value)) bytes.writeBigInt64LE(BigInt(value));
  else if (isDouble(value)) bytes.writeDoubleLE(toNumber(value));
  else return undefined;
  return bytes;
}
