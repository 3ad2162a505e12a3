import type { Origin, Resource, Scope } from './origin.ts';

/** By identity, in order of first appearance. */
export function groupByOrigin<Item extends Origin>(
  records: readonly Item[],
): Map<Resource, Map<Scope, Item[]>> {
  const resources = new Map<Resource, Map<Scope, Item[]>>();
  for (const record of records) {
    let scopes = resources.get(record.resource);
    if (!scopes) resources.set(record.resource, (scopes = new Map()));
    const items = scopes.get(record.scope);
    if (items) items.push(record);
    else scopes.set(record.scope, [record]);
  }
  return resources;
}
