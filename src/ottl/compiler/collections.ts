import { cloneMap, type Value, type ValueMap } from '../../model/value.ts';
import { wrongType } from '../runtime/coerce.ts';
import { constant, type Getter } from '../runtime/definition.ts';
import type { Frame } from '../runtime/frame.ts';
import { fromRaw, type OttlValue, rawList, rawListType } from '../runtime/values.ts';
import type { Place } from '../syntax/fault.ts';
import type { NodeOf } from '../syntax/tree.ts';
import { blaming, type Compiler } from './compiler.ts';

/** Evaluates at load what is made only of literals, which read no frame. */
export function folded<Result>(
  place: Place,
  parts: Getter<unknown>[],
  getter: Getter<Result>,
): Getter<Result> {
  if (!parts.every((part) => part.literal)) return getter;
  return constant(blaming(place, () => getter(undefined as unknown as Frame)));
}

export function compileList(compiler: Compiler, node: NodeOf<'list'>): Getter {
  const items = node.items.map((item) => compiler.value(item));
  return folded(node, items, (frame) => rawList(items.map((item) => item(frame))));
}

export function compileMap(compiler: Compiler, node: NodeOf<'map'>): Getter {
  const entries = node.entries.map(({ key, value }) => [compiler.value(key), compiler.value(value)] as const);
  const build: Getter<ValueMap> = (frame) => {
    const map: ValueMap = new Map();
    for (const [keyOf, valueOf] of entries) {
      const key = keyOf(frame);
      if (typeof key !== 'string') wrongType('a string as the key of a map', key);
      map.set(key, entryValue(valueOf(frame)));
    }
    return map;
  };
  build.fresh = true;
  return folded(node, entries.flat(), build);
}

/** The Collector takes a map as a value or as an item of a list, and otherwise only Go's own types. */
function entryValue(value: OttlValue): Value {
  const convert = (item: OttlValue): Value => (item instanceof Map ? cloneMap(item) : fromRaw(item));
  return Array.isArray(value) && rawListType(value) === '[]interface {}'
    ? value.map(convert)
    : convert(value);
}
