import type { Resource } from '../../model/origin.ts';

/** Computes once for each resource (or scope), which is safe since neither changes once it is shared. */
export function perResource<Key extends Resource, Result>(
  compute: (resource: Key) => Result,
): (resource: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (resource) => {
    let result = results.get(resource);
    if (result === undefined && !results.has(resource)) results.set(resource, (result = compute(resource)));
    return result as Result;
  };
}
