import { validateHeaderName, validateHeaderValue } from 'node:http';
import {
  baggageEntryMetadataFromString,
  createTraceState,
  defaultTextMapGetter,
  defaultTextMapSetter,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  trace,
} from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  b3Propagator,
  baggagePropagator,
  baggageSpanProcessor,
  combinePropagators,
  contextFromEnvironment,
  environmentWithContext,
  jaegerPropagator,
  onlyToHosts,
  traceContextPropagator,
  xrayPropagator,
} from '../../propagators/index.ts';
import { withBaggage, withSpan } from '../../src/helpers/index.ts';
import { useStockSdk } from '../support/stock-sdk.ts';

const TRACE = 'a1'.repeat(16);
const SPAN = 'b2'.repeat(8);
const PARENT = `00-${TRACE}-${SPAN}-01`;
const [w3c, baggage, jaeger] = [traceContextPropagator(), baggagePropagator(), jaegerPropagator()];
const formats = {
  w3c,
  baggage,
  jaeger,
  b3: b3Propagator(),
  b3multi: b3Propagator({ multi: true }),
  xray: xrayPropagator(),
};

const extract = (propagator, headers) => propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
function inject(propagator, context) {
  const headers = {};
  propagator.inject(context, headers, defaultTextMapSetter);
  return headers;
}
const relay = (propagator, headers) => inject(propagator, extract(propagator, headers));
const withEntries = (entries) => propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage(entries));
const valuesOf = (context) =>
  Object.fromEntries(
    (propagation.getBaggage(context)?.getAllEntries() ?? []).map(([key, { value }]) => [key, value]),
  );
const members = (count, value = 'v') =>
  Array.from({ length: count }, (_, index) => `k${index}=${value}`).join(',');

describe('traceparent', () => {
  test.each([
    [` \t${PARENT}\t`, '01'],
    [[PARENT], '01'],
    [`00-${TRACE}-${SPAN}-02`, '02'],
    [`00-${TRACE}-${SPAN}-ff`, '03'],
    [`7e-${TRACE}-${SPAN}-00`, '00'],
    [`7e-${TRACE}-${SPAN}-01-more`, '01'],
  ])('%j goes on with flags %s', (traceparent, flags) => {
    expect(relay(w3c, { traceparent })).toEqual({ traceparent: `00-${TRACE}-${SPAN}-${flags}` });
  });

  test.each([
    [PARENT.toUpperCase()],
    [`${PARENT}-more`],
    [`${PARENT}\n`],
    [`${PARENT}0`],
    [PARENT.slice(1)],
    [`ff-${TRACE}-${SPAN}-01`],
    [`7e-${TRACE}-${SPAN}-01more`],
    [`00-${'0'.repeat(32)}-${SPAN}-01`],
    [`00-${TRACE}-${'0'.repeat(16)}-01`],
    [[PARENT, PARENT]],
    [`${PARENT}, ${PARENT}`],
    [undefined],
  ])('%j is refused, and its tracestate with it', (traceparent) => {
    expect(extract(w3c, { traceparent, tracestate: 'a=b' })).toBe(ROOT_CONTEXT);
  });
});

describe('tracestate', () => {
  const large = `big=${'x'.repeat(200)}`;
  test.each([
    ['a=1 ,\t,b= 2', 'a=1,b= 2'],
    [['a=1', '', 'b=2'], 'a=1,b=2'],
    ['a=new,b=2,a=old', 'a=new,b=2'],
    ['9lives=1,a@=2,a@b@c=3', '9lives=1,a@=2,a@b@c=3'],
    [`${'k'.repeat(256)}=1`, `${'k'.repeat(256)}=1`],
    [members(32), members(32)],
    [`${large},${members(20, 'v'.repeat(15))}`, members(20, 'v'.repeat(15))],
    [members(6, 'v'.repeat(100)), members(4, 'v'.repeat(100))],
    ...[
      'A=1',
      '@a=1',
      'a =1',
      'a=',
      'a',
      'a=b=c',
      'a=é',
      `${'k'.repeat(257)}=1`,
      `a=${'v'.repeat(257)}`,
      members(32),
    ].map((bad) => [`ok=1,${bad}`, undefined]),
  ])('case %#', (tracestate, expected) => {
    expect(relay(w3c, { traceparent: PARENT, tracestate })).toEqual({
      traceparent: PARENT,
      tracestate: expected,
    });
  });

  test('a change moves to the front, pushes the 33rd member out, and must be valid', () => {
    const { traceState } = trace.getSpanContext(
      extract(w3c, { traceparent: PARENT, tracestate: members(32) }),
    );
    expect(traceState.set('k1', 'x').serialize()).toMatch(/^k1=x,k0=v,k2=v/);
    expect(traceState.set('new', 'x').serialize()).toBe(`new=x,${members(31)}`);
    expect(traceState.set('a', 'b,c').unset('k31').serialize()).toBe(members(31));
  });

  test("another implementation's malformed state is not written", () => {
    const traceState = createTraceState().set('a', 'b\r\nc');
    expect(
      inject(
        w3c,
        trace.setSpanContext(ROOT_CONTEXT, { traceId: TRACE, spanId: SPAN, traceFlags: 1, traceState }),
      ),
    ).toEqual({ traceparent: PARENT });
  });
});

describe('baggage', () => {
  test.each([
    ['a = 1 ,\tb=x%20y', { a: '1', b: 'x y' }],
    ['a=b=c,empty=', { a: 'b=c', empty: '' }],
    ['a=1+1,b=100%', { a: '1+1', b: '100%' }],
    ['a=%C3%A9%FF', { a: 'é\ufffd' }],
    ['bad key=1,=2,lone,c=\n,ok=1', { ok: '1' }],
    [['a=1', 'b=2'], { a: '1', b: '2' }],
  ])('reads %j', (header, expected) => {
    expect(valuesOf(extract(baggage, { baggage: header }))).toEqual(expected);
  });

  test('passes valid properties on', () => {
    expect(relay(baggage, { baggage: 'a=1; secret ;ttl = 5;b d' })).toEqual({ baggage: 'a=1;secret;ttl=5' });
  });

  test('keeps to 180 members and 8192 bytes, in whole members', () => {
    expect(Object.keys(valuesOf(extract(baggage, { baggage: members(200) })))).toHaveLength(180);
    const many = withEntries(
      Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`k${index}`, { value: 'v' }])),
    );
    expect(inject(baggage, many).baggage).toBe(members(180));
    const full = `a=${'x'.repeat(8190)}`;
    expect(relay(baggage, { baggage: `${full},b=1` }).baggage).toBe(full);
    expect(relay(baggage, { baggage: `${full}x` })).toEqual({});
    expect(inject(baggage, withEntries({ a: { value: 'é'.repeat(2000) }, b: { value: '1' } })).baggage).toBe(
      'b=1',
    );
  });

  test.each(['baggage', 'jaeger'])('any text survives a trip through %s', (name) => {
    const text = fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.constantFrom('\ud800', '%41', '__proto__', '(a)'),
    );
    fc.assert(
      fc.property(text, text, text, (key, value, properties) => {
        const headers = inject(
          formats[name],
          withEntries({ [key]: { value, metadata: baggageEntryMetadataFromString(properties) } }),
        );
        expectLegal(headers);
        expect(Object.entries(valuesOf(extract(formats[name], headers)))).toEqual([
          [key.toWellFormed(), value.toWellFormed()],
        ]);
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});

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

function expectLegal(headers) {
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    expect(value).toMatch(/^[\x20-\x7e]*$/);
  }
}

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

describe('onlyToHosts', () => {
  const limited = onlyToHosts(['API.example.com', '*.internal', '[::1]'], w3c);
  const from = (fields) =>
    trace.setSpan(
      ROOT_CONTEXT,
      Object.assign(trace.wrapSpanContext({ traceId: TRACE, spanId: SPAN, traceFlags: 1 }), fields),
    );
  test.each([
    ['api.example.com.', true],
    ['a.b.internal', true],
    ['::1', true],
    ['internal', false],
    ['notinternal', false],
    ['api.example.com.other.test', false],
    ['x.api.example.com', false],
    [undefined, false],
  ])('%s: %s', (host, allowed) => {
    for (const fields of [{ peerHost: host }, { attributes: { 'server.address': host } }]) {
      expect('traceparent' in inject(limited, from({ kind: SpanKind.CLIENT, ...fields }))).toBe(allowed);
    }
  });

  test('lets messages through, but not a span of unknown kind', () => {
    expect(inject(limited, from({ kind: SpanKind.PRODUCER }))).toEqual({ traceparent: PARENT });
    expect(inject(limited, from({}))).toEqual({});
  });

  test.each(['https://a.test', 'a.test:80', 'a.*.test', ''])('refuses %j', (host) => {
    expect(() => onlyToHosts([host], w3c)).toThrow('is not a host name');
  });
});

test('an environment carries the context, and loses a stale one', () => {
  const all = combinePropagators([w3c, baggage, formats.b3multi]);
  const env = Object.freeze({ PATH: '/bin', TRACESTATE: 'stale=1' });
  const written = environmentWithContext(env, extract(all, { traceparent: PARENT, baggage: 'a=1' }), all);
  expect(written).toEqual({
    PATH: '/bin',
    TRACEPARENT: PARENT,
    BAGGAGE: 'a=1',
    X_B3_TRACEID: TRACE,
    X_B3_SPANID: SPAN,
    X_B3_SAMPLED: '1',
  });
  expect(inject(w3c, contextFromEnvironment(written, formats.b3multi))).toEqual({ traceparent: PARENT });
});

test('listed baggage is copied onto spans, and replaces no attribute', () => {
  const { spans } = useStockSdk({ spanProcessors: [baggageSpanProcessor(['tenant', 'app.*'])] });
  withBaggage({ tenant: 'a', 'app.plan': 'b', 'app.own': 'c', token: 'd' }, () =>
    withSpan('a', { attributes: { 'app.own': 1 } }, () => {}),
  );
  expect(spans[0].attributes).toEqual({ tenant: 'a', 'app.plan': 'b', 'app.own': 1 });
});
