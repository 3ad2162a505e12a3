import type { Attributes } from '@opentelemetry/api';
import { fromJs, mapToJs, toJs } from '../model/js-value.ts';
import type { ValueMap } from '../model/value.ts';

export interface AttributeLimits {
  readonly count: number;
  readonly valueLength: number;
}

export interface Attributed {
  attributes: ValueMap;
  droppedAttributesCount: number;
}

/** The one check that an attribute gets. What is refused is counted on its holder. */
export function putAttribute(holder: Attributed, key: string, input: unknown, limits: AttributeLimits): void {
  if (input === undefined) return;
  const { attributes } = holder;
  const value = fromJs(input, limits.valueLength);
  const hasRoom = attributes.size < limits.count || attributes.has(key);
  if (value !== undefined && hasRoom && typeof key === 'string' && key !== '') attributes.set(key, value);
  else holder.droppedAttributesCount++;
}

export function putAttributes(
  holder: Attributed,
  input: Attributes | undefined,
  limits: AttributeLimits,
): void {
  if (typeof input !== 'object') return;
  for (const key in input) {
    try {
      if (Object.prototype.hasOwnProperty.call(input, key)) putAttribute(holder, key, input[key], limits);
    } catch {
      holder.droppedAttributesCount++;
    }
  }
}

/** The attributes as a live object, for processors and instrumentations that read or write `span.attributes`. */
export function attributesView(holder: Attributed, limits: AttributeLimits): Attributes {
  const { attributes } = holder;
  const has = (key: string | symbol): key is string => typeof key === 'string' && attributes.has(key);
  // `util.inspect` looks past a proxy at its target, so that is a snapshot.
  return new Proxy(mapToJs(attributes), {
    get: (_target, key) => (has(key) ? toJs(attributes.get(key)!) : Reflect.get(Object.prototype, key)),
    has: (_target, key) => has(key),
    ownKeys: () => [...attributes.keys()],
    getOwnPropertyDescriptor: (_target, key) =>
      has(key)
        ? { value: toJs(attributes.get(key)!), writable: true, enumerable: true, configurable: true }
        : undefined,
    set(_target, key, value) {
      if (value === undefined) attributes.delete(key as string);
      else putAttribute(holder, key as string, value, limits);
      return true;
    },
    deleteProperty(_target, key) {
      attributes.delete(key as string);
      return true;
    },
  });
}
