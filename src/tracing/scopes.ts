import type { Attributes } from '@opentelemetry/api';
import { mapFromJs } from '../model/js-value.ts';
import { makeScope, type Scope } from '../model/origin.ts';
import { textOf } from './span.ts';

export interface ScopeOptions {
  schemaUrl?: string;
  attributes?: Attributes;
}

export type PerScope<T> = (name: string, version?: string, options?: ScopeOptions) => T;

/** One tracer, logger or meter for each instrumentation scope. */
export function perScope<T>(create: (scope: Scope) => T): PerScope<T> {
  const made = new Map<string, T>();
  return (givenName, givenVersion, options) => {
    const name = textOf(givenName ?? '');
    const version = textOf(givenVersion ?? '');
    const schemaUrl = textOf(options?.schemaUrl ?? '');
    const attributes = options?.attributes ? mapFromJs(options.attributes) : undefined;
    const key = `${name}\0${version}\0${schemaUrl}\0${attributes ? [...attributes] : ''}`;
    let item = made.get(key);
    if (item === undefined) {
      item = create(makeScope(name, version, schemaUrl, attributes));
      made.set(key, item);
    }
    return item;
  };
}
