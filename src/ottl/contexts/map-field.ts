import { cloneMap, type ValueMap } from '../../model/value.ts';
import { asMap } from '../runtime/coerce.ts';
import type { Evaluate, Getter } from '../runtime/definition.ts';
import type { Frame } from '../runtime/frame.ts';
import { isStoredContainer } from '../runtime/values.ts';
import type { Field } from './field.ts';
import { readKeys, store, writeKeys } from './keys.ts';

/** Attributes, the cache and their like. Nil empties the map. */
export function mapField(read: Evaluate<ValueMap>, replace: (frame: Frame, map: ValueMap) => void): Field {
  return {
    get: read,
    set(frame, value, owned) {
      if (value === null) replace(frame, new Map());
      else if (value !== read(frame))
        replace(frame, owned && isStoredContainer(value) ? asMap(value) : cloneMap(asMap(value)));
    },
    index: (keys) => entryField(read, keys),
  };
}

function entryField(read: Evaluate<ValueMap>, keys: Getter[]): Field {
  const key = keys[0]!.literal?.value;
  if (keys.length === 1 && typeof key === 'string') {
    return {
      get: (frame) => read(frame).get(key) ?? null,
      set: (frame, value, owned) => store(read(frame), key, value, owned),
    };
  }
  return {
    get: (frame) => readKeys(frame, read(frame), keys),
    set: (frame, value, owned) => writeKeys(frame, read(frame), keys, value, owned),
  };
}

export const cacheField: Field = mapField(
  (frame) => (frame.cache ??= new Map()),
  (frame, map) => (frame.cache = map),
);
