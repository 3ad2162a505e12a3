// How each kind of parameter reads a value.
import { type Int, isDouble, isInt, toNumber, type Value, type ValueMap } from '../../model/value.ts';
import { OttlError, OttlTypeError } from './errors.ts';
import { parseBool, parseFloat64, parseInt64, truncateToInt } from './numbers.ts';
import { toJson } from './stringify.ts';
import { asBuffer, encodeUtf8 } from './utf8.ts';
import {
  describeType,
  Duration,
  fromRaw,
  isStoredContainer,
  type OttlValue,
  rawListType,
  Time,
} from './values.ts';

export function wrongType(expected: string, value: OttlValue): never {
  throw new OttlTypeError(`expected ${expected} but got ${describeType(value)}`);
}

function unreadable(expected: string): never {
  throw new OttlError(`the string is not ${expected}`);
}

export function asString(value: OttlValue): string {
  return typeof value === 'string' ? value : wrongType('a string', value);
}

export function asInt(value: OttlValue): Int {
  return isInt(value) ? value : wrongType('an int', value);
}

export function asDouble(value: OttlValue): number {
  return isDouble(value) ? toNumber(value) : wrongType('a double', value);
}

export function asBool(value: OttlValue): boolean {
  return typeof value === 'boolean' ? value : wrongType('a bool', value);
}

export function asMap(value: OttlValue): ValueMap {
  return value instanceof Map ? value : wrongType('a map', value);
}

export function asList(value: OttlValue): Value[] {
  if (!Array.isArray(value)) return wrongType('a list', value);
  return rawListType(value) === undefined ? (value as Value[]) : value.map(fromRaw);
}

export function asTime(value: OttlValue): Time {
  return value instanceof Time ? value : wrongType('a time', value);
}

export function asDuration(value: OttlValue): Duration {
  return value instanceof Duration ? value : wrongType('a duration', value);
}

export function likeString(value: OttlValue): string | null {
  if (typeof value === 'string' || value === null) return value;
  if (value instanceof Uint8Array) return asBuffer(value).toString('hex');
  return toJson(isStoredContainer(value) ? value : hideStored(value));
}

/** Inside one of Go's own lists, the Collector's JSON encoder sees a stored map or list as `{}`. */
function hideStored(value: OttlValue): OttlValue {
  if (isStoredContainer(value)) return new Map();
  if (!Array.isArray(value)) return value;
  const isNilSlice = value.length === 0 && ['[]uint64', '[]float64'].includes(rawListType(value)!);
  return isNilSlice ? null : value.map(hideStored);
}

export function likeInt(value: OttlValue): Int | null {
  if (value === null || isInt(value)) return value;
  if (typeof value === 'string') return parseInt64(value) ?? unreadable('an int');
  if (typeof value === 'boolean') return Number(value);
  return isDouble(value) ? truncateToInt(toNumber(value)) : wrongType('a number, string or bool', value);
}

export function likeDouble(value: OttlValue): number | null {
  if (value === null) return null;
  if (isInt(value) || isDouble(value)) return toNumber(value);
  if (typeof value === 'string') return parseFloat64(value) ?? unreadable('a number');
  return typeof value === 'boolean' ? Number(value) : wrongType('a number, string or bool', value);
}

export function likeBool(value: OttlValue): boolean | null {
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') return parseBool(value) ?? unreadable('a bool');
  return isInt(value) || isDouble(value)
    ? toNumber(value) !== 0
    : wrongType('a bool, number or string', value);
}

export function likeBytes(value: OttlValue): Uint8Array | null {
  if (value === null || value instanceof Uint8Array) return value;
  if (typeof value === 'string') return encodeUtf8(value);
  if (typeof value === 'boolean') return Uint8Array.of(Number(value));
  const bytes = Buffer.alloc(8);
  if (isInt(value)) bytes.writeBigInt64BE(BigInt(value));
  else if (isDouble(value)) bytes.writeDoubleBE(toNumber(value));
  else wrongType('bytes, a string, a number or a bool', value);
  // Go's own NaN differs from JavaScript's in the last bit.
  if (Number.isNaN(value) && bytes[0] === 0x7f) bytes[7] = 1;
  return bytes;
}
