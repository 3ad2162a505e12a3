import { suppressTracing } from '@opentelemetry/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { combinePropagators } from '../../propagators/index.ts';
import { TRACE, SPAN, PARENT, w3c, formats, extract, inject, relay, expectLegal } from './support.ts';

test.each([
  [
    'jaeger',
    { 'uber-trace-id': 'ABC%3A1f%3A0%3A3', 'uberctx-user': 'a%20b' },
    { 'uber-trace-id': `${'abc'.padStart(32, '0')}:000000000000001f:0:01`, 'uberctx-user': 'a%20b' },
  ],
  ['jaeger', { 'uber-trace-id': '0:1:0:1' }, {}],
  [
    'xray',
    { 'X-Amzn-Trace-Id': `Root=1-A1A1A1A1-${TRACE.slice(8)};Parent=${SPAN};Sampled=0` },
    { 'x-amzn-trace-id': `Root=1-a1a1a1a1-${TRACE.slice(8)};Parent=${SPAN};Sampled=0` },
  ],
  [
    'b3multi',
    { b3: `${TRACE}-${SPAN}-1` },
    { 'x-b3-traceid': TRACE, 'x-b3-spanid': SPAN, 'x-b3-sampled': '1' },
  ],
])('%s relays %j', (name, headers, expected) => {
  expect(relay(formats[name], headers)).toEqual(expected);
});

describe.each(Object.entries(formats))('%s', (_name, propagator) => {
  const all = combinePropagators(Object.values(formats));
  const good = inject(
    all,
    extract(all, { traceparent: PARENT, tracestate: 'a=1,b@c=2', baggage: 'a=1;p=q,b=%C3%A9' }),
  );
  const noise = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom('', ',', ';', '=', '%', '-', ':', ' ', '\r\n', 'F', '0', '\ud800'),
  );
  const damaged = (text) =>
    fc
      .tuple(fc.nat(text.length), fc.nat(1), noise)
      .map(([at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut));
  const junk = fc.anything({ withNullPrototype: true, withTypedArray: true });
  const carriers = fc.record(
    Object.fromEntries(
      Object.entries(good).map(([key, text]) => [
        key,
        fc.oneof(fc.constant(text), damaged(text), fc.array(damaged(text), { maxLength: 2 }), junk),
      ]),
    ),
  );

  test('no header makes it throw or write something malformed', () => {
    let relayed = 0;
    fc.assert(
      fc.property(carriers, (headers) => {
        const written = inject(all, extract(propagator, headers));
        expectLegal(written);
        if (written.traceparent) expect(written.traceparent).toMatch(/^00-[0-9a-f]{32}-[0-9a-f]{16}-0[0-3]$/);
        // What was written is read back whole, so nothing in it was malformed.
        const own = relay(propagator, headers);
        expect(relay(propagator, own)).toEqual(own);
        relayed += Object.keys(own).length;
      }),
      { seed: 3, numRuns: 400 },
    );
    expect(relayed).toBeGreaterThan(20);
  });

  test('writes nothing while tracing is suppressed', () => {
    expect(inject(propagator, suppressTracing(extract(all, good)))).toEqual({});
  });
});

test('a combination outlives a failing format, and keeps tracestate under a second format', () => {
  const fail = () => {
    throw new Error('broken');
  };
  const combined = combinePropagators([{ inject: fail, extract: fail, fields: () => [] }, w3c, formats.b3]);
  const headers = { traceparent: `00-${TRACE}-${SPAN}-03`, tracestate: 'a=1', b3: `${TRACE}-${SPAN}-1` };
  expect(relay(combined, headers)).toEqual(headers);
});
