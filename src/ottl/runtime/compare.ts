import { isDouble, isInt, toNumber, type ValueMap, WholeDouble } from '../../model/value.ts';
import { compareStrings } from './utf8.ts';
import { Duration, goTypeOf, Id, type OttlValue, rawListType, Structure, Time } from './values.ts';

/** OTTL's `==`. Only an int and a double are ever compared across types. */
export function equals(left: OttlValue, right: OttlValue): boolean {
  if (typeof left === 'string' || typeof left === 'boolean' || left === null) return left === right;
  if (left instanceof Map) return right instanceof Map && sameEntries(left, right);
  if (Array.isArray(left))
    return Array.isArray(right) && isUntyped(left) && isUntyped(right) && sameValue(left, right);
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

function isUntyped(list: OttlValue[]): boolean {
  return (rawListType(list) ?? '[]interface {}') === '[]interface {}';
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
