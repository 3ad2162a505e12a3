import { baggageEntryMetadataFromString, createTraceState, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  TRACE,
  SPAN,
  PARENT,
  w3c,
  baggage,
  formats,
  extract,
  inject,
  relay,
  withEntries,
  valuesOf,
  members,
  expectLegal,
} from './support.ts';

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
