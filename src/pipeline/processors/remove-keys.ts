import type { ValueMap } from '../../model/value.ts';
import { removeKey } from '../../ottl/functions/editors/map-edit.ts';

/** Leaves the order that `removeKey` on each would, in one pass however many keys there are. */
export function removeKeys(map: ValueMap, keys: readonly string[]): void {
  if (keys.length === 1) return removeKey(map, keys[0]!);
  if (!keys.some((key) => map.has(key))) return;
  const entries = [...map];
  const places = new Map(entries.map(([key], index) => [key, index]));
  for (const key of keys) {
    const place = places.get(key);
    if (place === undefined) continue;
    const last = entries.pop()!;
    places.set(last[0], place).delete(key);
    if (place < entries.length) entries[place] = last;
  }
  map.clear();
  for (const [key, value] of entries) map.set(key, value);
}
