import { isInt } from '../../model/value.ts';
import type { Getter } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import { describeType, type OttlValue, rawListType, Structure } from '../runtime/values.ts';

function itemAt(value: OttlValue, key: OttlValue): OttlValue {
  if (value instanceof Map && typeof key === 'string') {
    const item = value.get(key);
    if (item === undefined) throw new OttlError('the map has no such key');
    return item;
  }
  const isList = Array.isArray(value) && rawListType(value) !== '[]uint64';
  if (!isInt(key) || !(isList || value instanceof Uint8Array)) {
    throw new OttlError(`${describeType(value)} cannot be indexed by ${describeType(key)}`);
  }
  const item = value[Number(key)];
  if (item === undefined) throw new OttlError(`index ${key} is outside a list of ${value.length}`);
  // One of Go's bytes is not an int64, and almost nothing accepts it.
  return isList ? item : new Structure('uint8', item);
}

/** Keys on a converter's result or a lambda's parameter. Unlike on a path, a missing key is an error. */
export function indexed(source: Getter, keys: Getter[]): Getter {
  if (keys.length === 0) return source;
  return (frame) => {
    let value = source(frame);
    for (const key of keys) value = itemAt(value, key(frame));
    return value;
  };
}
