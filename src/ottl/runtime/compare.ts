import { isDouble, isInt, toNumber, type ValueMap, WholeDouble } from '../../model/value.ts';
import { OttlError } from './errors.ts';
import { compareStrings } from './utf8.ts';
import {
  Duration,
  goTypeOf,
  Id,
  isStoredContainer,
  type OttlValue,
  RawMap,
  rawListType,
  Structure,
  Time,
} from './values.ts';

/** OTTL's `==`. Only an int and a double are ever compared across types. */
export function equals(left: OttlValue, right: OttlValue): boolean {
  if (typeof left === 'string' || typeof left === 'boolean' || left === null) return left === right;
  if (left instanceof Map) return right instanceof Map && sameEntries(left, right);
  if (Array.isArray(left)) return Array.isArray(right) && sameLists(left, right);
  if (left instanceof Id)
    return right instanceof Id && left.goType === right.goType && left.hex === right.hex;
  if (left instanceof Structure) return right instanceof Structure && left.content === right.content;
  return order(left, right) === 0;
}

/** Negative, zero or positive; NaN for values that have no order, so that every test of it is false. */
export function order(left: OttlValue, right: OttlValue): number {
  if (typeof left === 'string') return typeof right === 'string' ? compareStrings(left, right) : NaN;
  if (isInt(left) && isInt(right)) return sign(left, right);
  if (isInt(left) || isDouble(left)) {
    return isInt(right) || isDouble(right) ? sign(toNumber(left), toNumber(right)) : NaN;
  }
  if (left === null) return right === null ? 0 : NaN;
  if (typeof left === 'boolean') return typeof right === 'boolean' ? Number(left) - Number(right) : NaN;
  if (left instanceof Time) return right instanceof Time ? sign(left.nanos, right.nanos) : NaN;
  if (left instanceof Duration) return right instanceof Duration ? sign(left.nanos, right.nanos) : NaN;
  return left instanceof Uint8Array && right instanceof Uint8Array ? Buffer.compare(left, right) : NaN;
}

function sign(left: number | bigint, right: number | bigint): number {
  if (left < right) return -1;
  return left > right ? 1 : left >= right ? 0 : NaN;
}

const isLiteralList = (value: OttlValue): value is OttlValue[] =>
  Array.isArray(value) && rawListType(value) === '[]interface {}';

/** Go compares its own lists by reflection, to which the type of each item matters. */
function sameLists(left: OttlValue[], right: OttlValue[]): boolean {
  if (isStoredContainer(left) && isStoredContainer(right)) return sameValue(left, right);
  if (isLiteralList(left) && isLiteralList(right)) return identical(left, right);
  if (rawListType(left) === rawListType(right)) {
    throw new OttlError(`as in the Collector, two lists of type ${rawListType(left)} cannot be compared`);
  }
  const [raw, stored] = isLiteralList(left) ? [left, right] : [right, left];
  return isStoredContainer(stored) && holdsOnlyRaw(raw) && sameValue(raw, stored);
}

function holdsOnlyRaw(value: OttlValue): boolean {
  return isLiteralList(value)
    ? value.every(holdsOnlyRaw)
    : !Array.isArray(value) && !isStoredContainer(value);
}

/** Equal in value, in Go type and in the order of keys. */
export function identical(left: OttlValue, right: OttlValue): boolean {
  if (Array.isArray(left)) {
    if (!Array.isArray(right) || rawListType(left) !== rawListType(right)) return false;
    return left.length === right.length && left.every((item, index) => identical(item, right[index]!));
  }
  if (!(left instanceof Map) || left instanceof RawMap) return sameValue(left, right);
  if (!(right instanceof Map) || left.size !== right.size) return false;
  const rightKeys = right.keys();
  for (const [key, value] of left) {
    if (key !== rightKeys.next().value || !identical(value, right.get(key)!)) return false;
  }
  return true;
}

/** Equality inside maps and lists, where 1 is not 1.0. The order of keys does not count. */
export function sameValue(left: OttlValue, right: OttlValue): boolean {
  if (typeof left !== 'object' || left === null) return left === right;
  if (left instanceof WholeDouble) return right instanceof WholeDouble && left.value === right.value;
  if (left instanceof Map) return right instanceof Map && sameEntries(left, right);
  if (!Array.isArray(left)) return goTypeOf(left) === goTypeOf(right) && equals(left, right);
  return (
    Array.isArray(right) &&
    left.length === right.length &&
    left.every((item, index) => sameValue(item, right[index]!))
  );
}

function sameEntries(left: ValueMap, right: ValueMap): boolean {
  if (left.size !== right.size) return false;
  for (const [key, value] of left) {
    const other = right.get(key);
    if (other === undefined || !sameValue(value, other)) return false;
  }
  return true;
}
