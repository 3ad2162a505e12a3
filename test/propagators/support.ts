import { validateHeaderName, validateHeaderValue } from 'node:http';
import { defaultTextMapGetter, defaultTextMapSetter, propagation, ROOT_CONTEXT } from '@opentelemetry/api';
import { expect } from 'vitest';
import {
  b3Propagator,
  baggagePropagator,
  jaegerPropagator,
  traceContextPropagator,
  xrayPropagator,
} from '../../propagators/index.ts';

export const TRACE = 'a1'.repeat(16);
export const SPAN = 'b2'.repeat(8);
export const PARENT = `00-${TRACE}-${SPAN}-01`;
export const [w3c, baggage, jaeger] = [traceContextPropagator(), baggagePropagator(), jaegerPropagator()];
export const formats = {
  w3c,
  baggage,
  jaeger,
  b3: b3Propagator(),
  b3multi: b3Propagator({ multi: true }),
  xray: xrayPropagator(),
};

export const extract = (propagator, headers) =>
  propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
export function inject(propagator, context) {
  const headers = {};
  propagator.inject(context, headers, defaultTextMapSetter);
  return headers;
}
export const relay = (propagator, headers) => inject(propagator, extract(propagator, headers));
export const withEntries = (entries) =>
  propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage(entries));
export const valuesOf = (context) =>
  Object.fromEntries(
    (propagation.getBaggage(context)?.getAllEntries() ?? []).map(([key, { value }]) => [key, value]),
  );
export const members = (count, value = 'v') =>
  Array.from({ length: count }, (_, index) => `k${index}=${value}`).join(',');

export function expectLegal(headers) {
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    expect(value).toMatch(/^[\x20-\x7e]*$/);
  }
}
