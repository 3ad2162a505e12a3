import type { Value, ValueMap } from '../../../model/value.ts';
import type { Evaluate, Target } from '../../runtime/definition.ts';
import type { Frame } from '../../runtime/frame.ts';

export function editMap(
  target: Target<ValueMap>,
  edit: (map: ValueMap, frame: Frame) => void,
): Evaluate<void> {
  return (frame) => {
    const map = target.get(frame);
    edit(map, frame);
    target.set(frame, map, true);
  };
}

export function keepWhere(map: ValueMap, keeps: (key: string) => boolean): void {
  for (const key of map.keys()) if (!keeps(key)) map.delete(key);
}

export function rewriteStrings(map: ValueMap, rewrite: (text: string) => string): void {
  map.forEach((value, key) => {
    if (typeof value !== 'string') return;
    const rewritten = rewrite(value);
    if (rewritten !== value) map.set(key, rewritten);
  });
}

export function replaceEntries(map: ValueMap, entries: Iterable<[string, Value]>): void {
  map.clear();
  for (const [key, value] of entries) map.set(key, value);
}

/** pdata fills the gap with its last entry, and that order reaches the wire. */
export function removeKey(map: ValueMap, key: string): void {
  if (!map.has(key)) return;
  const keys = [...map.keys()];
  keys.pop();
  const gap = keys.indexOf(key);
  map.delete(key);
  if (gap < 0) return;
  // Moving each key between the gap and the last one to the end leaves the last one in the gap.
  for (let index = gap + 1; index < keys.length; index++) {
    const value = map.get(keys[index]!)!;
    map.delete(keys[index]!);
    map.set(keys[index]!, value);
  }
}
