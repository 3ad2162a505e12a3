import { makeDouble, makeInt, type Value, type ValueMap } from '../value.ts';
import type { Field } from './fields.ts';

const MAX_DEPTH = 200;

export function readValue(field: Field, depth: number = 0): Value {
  if (depth > MAX_DEPTH) field.expected(`at most ${MAX_DEPTH} levels of nesting`);
  let choice: Field;
  if ((choice = field.get('stringValue')).present) return choice.string();
  if ((choice = field.get('intValue')).present) return makeInt(choice.integer('int64'));
  if ((choice = field.get('doubleValue')).present) return makeDouble(choice.double());
  if ((choice = field.get('boolValue')).present) return choice.boolean();
  if ((choice = field.get('bytesValue')).present) return choice.bytes();
  if ((choice = field.get('kvlistValue')).present) return readMap(choice.get('values'), depth + 1);
  if ((choice = field.get('arrayValue')).present) {
    return choice.get('values').list((item) => readValue(item, depth + 1));
  }
  return null;
}

/** Of two entries with one key the first counts, as in the Collector's look-ups. */
export function readMap(field: Field, depth: number = 0): ValueMap {
  const map: ValueMap = new Map();
  for (const entry of field.list((item) => item)) {
    const key = entry.get('key').string();
    if (!map.has(key)) map.set(key, readValue(entry.get('value'), depth));
  }
  return map;
}

export function readAttributes(field: Field): { attributes: ValueMap; droppedAttributesCount: number } {
  return {
    attributes: readMap(field.get('attributes')),
    droppedAttributesCount: field.get('droppedAttributesCount').uint32(),
  };
}

export function readIds(field: Field): { traceId: string; spanId: string } {
  return { traceId: field.get('traceId').id(32), spanId: field.get('spanId').id(16) };
}
