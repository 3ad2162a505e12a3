// Reading and writing inside the maps and lists of a record.
import { cloneValue, isInt, type Value, type ValueMap } from '../../model/value.ts';
import { wrongType } from '../runtime/coerce.ts';
import type { Getter } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Frame } from '../runtime/frame.ts';
import { describeType, isStoredContainer, type OttlValue, rawListType, toStored } from '../runtime/values.ts';

/** Writing to an index of a list that does not exist yet fills it with nil up to there. */
export const MAX_NEW_LIST_INDEX = 10_000;

export type Container = ValueMap | Value[];
type Slot = string | number;

function notIndexable(value: Value): never {
  throw new OttlError(`${describeType(value)} has no keys`);
}

function slotIn(container: Container, key: OttlValue): Slot {
  if (container instanceof Map)
    return typeof key === 'string' ? key : wrongType('a string as the key of a map', key);
  if (!isInt(key)) return wrongType('an int as the index of a list', key);
  if (key < 0 || key >= container.length)
    throw new OttlError(`index ${key} is outside a list of ${container.length}`);
  return Number(key);
}

function at(container: Container, slot: Slot): Value | undefined {
  return container instanceof Map ? container.get(slot as string) : container[slot as number];
}

function put(container: Container, slot: Slot, value: Value): void {
  if (container instanceof Map) container.set(slot as string, value);
  else container[slot as number] = value;
}

export function asContainer(value: Value): Container {
  return value instanceof Map || Array.isArray(value) ? value : notIndexable(value);
}

/** A key that a map lacks gives nil, whatever keys follow. */
export function readKeys(frame: Frame, root: Value, keys: Getter[]): Value {
  let value: Value | undefined = root;
  for (const key of keys) {
    const container = asContainer(value);
    value = at(container, slotIn(container, key(frame)));
    if (value === undefined) return null;
  }
  return value;
}

/** Makes the maps and lists on the way. As in the Collector, they stay even if the write then fails. */
export function writeKeys(
  frame: Frame,
  root: Container,
  keys: Getter[],
  value: OttlValue,
  owned?: boolean,
): void {
  let container = root;
  let slot = slotIn(container, keys[0]!(frame));
  for (let depth = 1; depth < keys.length; depth++) {
    const inner = at(container, slot) ?? null;
    if (inner === null) put(container, slot, null);
    const key = keys[depth]!(frame);
    const next = inner === null ? containerFor(key) : asContainer(inner);
    put(container, slot, next);
    slot = inner === null && isInt(key) ? Math.max(0, Number(key)) : slotIn(next, key);
    container = next;
  }
  store(container, slot, value, owned);
}

function containerFor(key: OttlValue): Container {
  if (typeof key === 'string') return new Map();
  if (!isInt(key)) return wrongType('a string or an int as a key', key);
  if (key > MAX_NEW_LIST_INDEX) throw new OttlError(`a new list may be indexed up to ${MAX_NEW_LIST_INDEX}`);
  return new Array<Value>(Math.max(0, Number(key)) + 1).fill(null);
}

/**
 * Stores a copy. The Collector prepares the slot before it copies, and that shows: in a map that is
 * stored inside itself, and in the nil that a value which cannot be stored leaves behind.
 */
export function store(container: Container, slot: Slot, value: OttlValue, owned?: boolean): void {
  if (typeof value !== 'object' || value === null || (owned && isStoredContainer(value))) {
    return put(container, slot, value);
  }
  const current = at(container, slot);
  if (current === value) return;
  if (value instanceof Map) {
    if (!(current instanceof Map)) put(container, slot, new Map());
  } else if (Array.isArray(value) && rawListType(value) === '[]interface {}') {
    return storeItems(container, slot, value);
  } else if (Array.isArray(value) && rawListType(value) === undefined) {
    if (!Array.isArray(current)) put(container, slot, []);
    return put(container, slot, cloneValue(value as Value[]));
  } else if (current === undefined) {
    put(container, slot, null);
  }
  put(container, slot, toStored(value));
}

function storeItems(container: Container, slot: Slot, items: OttlValue[]): void {
  const list: Value[] = [];
  put(container, slot, list);
  for (const item of items) {
    try {
      store(list, list.push(null) - 1, item);
    } catch (error) {
      // The Collector leaves nil for an item that it cannot store, and reports only the last item.
      if (list.length === items.length) throw error;
    }
  }
}
