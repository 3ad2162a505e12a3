import type { ValueMap } from '../../model/value.ts';

/** Removes keys one by one as the Collector does: the last entry takes the place of each. */
export function removeKeys(map: ValueMap, keys: readonly string[]): void {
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
