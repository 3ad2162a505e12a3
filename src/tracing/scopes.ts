import type { Attributes } from '@opentelemetry/api';
import { mapFromJs } from '../model/js-value.ts';
import { makeScope, type Scope } from '../model/origin.ts';

export interface ScopeOptions {
  schemaUrl?: string;
  attributes?: Attributes;
}

export type PerScope<T> = (name: string, version?: string, options?: ScopeOptions) => T;

/** One tracer, logger or meter for each instrumentation scope. */
export function perScope<T>(create: (scope: Scope) => T): PerScope<T> {
  const made = new Map<string, T>();
  return (name, version, options) => {
    const attributes = options?.attributes && mapFromJs(options.attributes);
    const key =
      version || options
        ? `${name}\0${version ?? ''}\0${options?.schemaUrl ?? ''}\0${[...(attributes ?? [])]}`
        : `${name}\0\0\0`;
    let item = made.get(key);
    if (item === undefined) {
      item = create(
        makeScope(String(name ?? ''), String(version ?? ''), String(options?.schemaUrl ?? ''), attributes),
      );
      made.set(key, item);
    }
    return item;
  };
}
