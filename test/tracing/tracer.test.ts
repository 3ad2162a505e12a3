import { createTraceState, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeScope } from '../../src/model/origin.ts';
import { randomIds } from '../../src/tracing/ids.ts';
import { LeanTracer } from '../../src/tracing/tracer.ts';
import { upstreamTracerProvider } from '../../src/tracing/upstream.lazy.ts';
import { tracingSettings } from '../support/lean-sdk.ts';

const REMOTE = {
  traceId: 'a'.repeat(32),
  spanId: 'b'.repeat(16),
  traceFlags: 1,
  isRemote: true,
  traceState: createTraceState('v=1'),
};

function lean(env = {}, overrides = {}) {
  const parts = tracingSettings(env, overrides);
  return { ...parts, tracer: new LeanTracer(makeScope('test'), parts.settings) };
}

test("any sequence of calls gives the record that upstream's tracer gives", () => {
  const word = fc.stringMatching(/^[a-e]{1,8}$/);
  const simple = fc.oneof(word, fc.integer(), fc.double(), fc.boolean(), fc.array(word, { maxLength: 2 }));
  const value = fc.oneof(
    simple,
    fc.constantFrom(null, undefined, new Uint8Array(9)),
    fc.dictionary(word, simple, { maxKeys: 2 }),
  );
  const key = fc.constantFrom('a', 'b', 'c', 'd', 'e');
  const attributes = fc.dictionary(key, value);
  const time = fc.oneof(
    fc.integer({ min: 1.7e12, max: 1.8e12 }),
    fc.constantFrom([1.75e9, 5], new Date(1.76e12)),
  );
  const link = fc.record({ context: fc.constant(REMOTE), attributes });
  const call = fc.oneof(
    fc.tuple(fc.constant('setAttribute'), key, value),
    fc.tuple(fc.constant('setAttributes'), attributes),
    fc.tuple(fc.constant('addEvent'), word, fc.dictionary(key, simple), time),
    fc.tuple(fc.constant('addEvent'), word, time),
    fc.tuple(fc.constant('addLink'), link),
    fc.tuple(fc.constant('setStatus'), fc.record({ code: fc.nat(2), message: word })),
    fc.tuple(fc.constant('updateName'), word),
    fc.tuple(
      fc.constant('recordException'),
      fc.constantFrom('text', { code: 7 }, { name: 'E', message: 'm', stack: 's' }, {}),
      time,
    ),
    fc.tuple(fc.constant('end'), time),
  );
  const options = fc.record({
    kind: fc.nat(4),
    attributes,
    links: fc.array(link, { maxLength: 3 }),
    startTime: time,
    root: fc.boolean(),
  });
  const limits = {
    OTEL_ATTRIBUTE_COUNT_LIMIT: '3',
    OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: '4',
    OTEL_SPAN_EVENT_COUNT_LIMIT: '2',
    OTEL_SPAN_LINK_COUNT_LIMIT: '2',
  };
  const ids = { generateTraceId: () => 'c'.repeat(32), generateSpanId: () => 'd'.repeat(16) };

  fc.assert(
    fc.property(
      options,
      fc.array(call, { maxLength: 12 }),
      fc.constantFrom({}, limits),
      (given, calls, env) => {
        const ours = lean(env, { ids });
        const theirs = tracingSettings(env, { ids });
        for (const tracer of [ours.tracer, upstreamTracerProvider(theirs.settings).getTracer('test')]) {
          const span = tracer.startSpan('name', given as any, trace.setSpanContext(ROOT_CONTEXT, REMOTE));
          for (const [method, ...rest] of [...calls, ['end', 1.79e12]]) span[method as string](...rest);
        }
        expect(ours.records).toHaveLength(1);
        expect(ours.records).toEqual(theirs.records);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test("what OTLP cannot hold is counted, and the app's objects are copied", () => {
  const { tracer, records } = lean();
  const cycle: any = {};
  cycle.self = cycle;
  const list = ['before'];
  const attributes = {
    cycle,
    list,
    big: 2n ** 62n,
    fn() {},
    get throws() {
      throw new Error('getter');
    },
    ['__proto__']: 1,
  };
  const span = tracer.startSpan(Symbol('odd') as any, {
    attributes,
    links: [{ context: { traceId: 'x', spanId: 'y', traceFlags: 1 } }],
  });
  list[0] = 'after';
  span.end();
  expect(records[0]).toMatchObject({
    name: 'Symbol(odd)',
    droppedAttributesCount: 3,
    links: [],
    droppedLinksCount: 1,
  });
  expect([...records[0].attributes]).toEqual([
    ['list', ['before']],
    ['big', 2n ** 62n],
    ['__proto__', 1],
  ]);
});

test('a child lies within its parent, to the microsecond', () => {
  const { tracer, records } = lean();
  const before = BigInt(Date.now()) * 1_000_000n;
  for (let index = 0; index < 100; index++)
    tracer.startActiveSpan('parent', (span) => (tracer.startSpan('child').end(), span.end()));
  for (let index = 0; index < 200; index += 2) {
    const [child, parent] = records.slice(index);
    expect(child.parentSpanId).toBe(parent.spanId);
    expect(parent.startTime <= child.startTime && child.endTime <= parent.endTime).toBe(true);
  }
  expect(records[0].startTime).toBeGreaterThan(before - 10_000_000n);
});

test('a sampler that throws costs no span, and is reported', () => {
  const { tracer, records, said } = lean(
    {},
    {
      sampler: {
        shouldSample() {
          throw new Error('broken');
        },
      },
    },
  );
  tracer.startSpan('kept').end();
  expect(records).toHaveLength(1);
  expect(said).toEqual([expect.stringContaining('broken')]);
});

test("the parent's random flag is passed on, and its ids are made lower-case", () => {
  const parent = trace.setSpanContext(ROOT_CONTEXT, { ...REMOTE, traceId: 'A'.repeat(32), traceFlags: 3 });
  expect(lean().tracer.startSpan('child', {}, parent).spanContext()).toMatchObject({
    traceId: 'a'.repeat(32),
    traceFlags: 3,
  });
});

test('ids are distinct, and every digit takes every value', () => {
  const ids = Array.from({ length: 5000 }, () => randomIds.generateTraceId() + randomIds.generateSpanId());
  expect(new Set(ids).size).toBe(5000);
  for (let at = 0; at < 48; at++)
    expect([...new Set(ids.map((id) => id[at]))].sort().join('')).toBe('0123456789abcdef');
});

test.each([Date.now() * 1e6, -1e18, new Date(-1), [-5, 0], [1e12, 0], [Number.NaN, 0]].map((time) => [time]))(
  'the time %j, which OTLP cannot hold, is read as now',
  (time) => {
    const { tracer, records } = lean();
    tracer.startSpan('span', { startTime: time }).end(time);
    for (const nanos of [records[0].startTime, records[0].endTime])
      expect(Math.abs(Number(nanos) / 1e6 - Date.now())).toBeLessThan(60_000);
  },
);

test.each([
  ['ours', (settings) => new LeanTracer(makeScope('test'), settings)],
  ["upstream's", (settings) => upstreamTracerProvider(settings).getTracer('test')],
])('a processor that throws is reported, and the next still runs, under a tracer of %s', (_whose, create) => {
  const fail = () => {
    throw new Error('broken');
  };
  const hooks = [{ onStart: fail, onEnding: fail }, { onEnding: (span) => span.updateName('seen') }];
  const { settings, records, said } = tracingSettings({}, { hooks });
  create(settings).startSpan('span', {}, ROOT_CONTEXT).end();
  expect(records.map(({ name }) => name)).toEqual(['seen']);
  expect(said).toEqual([expect.stringContaining('onStart threw'), expect.stringContaining('onEnding threw')]);
});

test('a remote trace id without a span id makes a root in that trace', () => {
  const { tracer, records } = lean();
  const offered = trace.setSpanContext(ROOT_CONTEXT, { ...REMOTE, spanId: '0'.repeat(16) });
  tracer.startSpan('joins', {}, offered).end();
  tracer.startSpan('own', { root: true }, offered).end();
  expect(records.map(({ traceId, parentSpanId }) => [traceId === REMOTE.traceId, parentSpanId])).toEqual([
    [true, ''],
    [false, ''],
  ]);
});
