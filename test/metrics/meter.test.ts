import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter.ts';
import { createMetricSource } from '../../src/metrics/provider.ts';
import { upstreamMetricSource } from '../../src/metrics/upstream.lazy.ts';
import { makeResource } from '../../src/model/origin.ts';
import { toNumber } from '../../src/model/value.ts';

function setUp(overrides = {}, create = createMetricSource) {
  const said: string[] = [];
  const source = create({
    temporality: 'cumulative',
    exponentialHistograms: false,
    exemplars: 'trace_based',
    timeout: 50,
    resource: { current: makeResource() },
    reporter: new Reporter({ write: (text) => said.push(text) }),
    activeContext: () => ROOT_CONTEXT,
    ...overrides,
  });
  return { source, said, meter: source.getMeter('test') };
}

const timeless = (records) =>
  Object.fromEntries(
    records.map(({ name, data }) => [
      name,
      { ...data, points: new Set(data.points.map((point) => ({ ...point, time: 0, startTime: 0 }))) },
    ]),
  );
const valuesOf = (records) =>
  records.flatMap(({ data }) => data.points.map((point) => toNumber(point.value)));

test("any measurements give the points that upstream's SDK gives", async () => {
  const attributes = fc.dictionary(fc.constantFrom('a', 'b'), fc.constantFrom(1, '1', true, ['x']), {
    noNullPrototype: true,
  });
  const value = fc.oneof(
    fc.integer({ min: -8, max: 80_000 }).map((count) => count / 8),
    fc.constantFrom(0, 1, 2, 4, 5, 1024),
  );
  const measurement = fc.tuple(
    fc.constantFrom('Counter', 'UpDownCounter', 'Histogram', 'Gauge'),
    fc.nat(1),
    value,
    attributes,
  );
  const settings = fc.record({
    temporality: fc.constantFrom('cumulative', 'delta', 'lowmemory'),
    exponentialHistograms: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      settings,
      fc.array(fc.array(measurement, { maxLength: 30 }), { maxLength: 3 }),
      async (given, rounds) => {
        const sides = [setUp(given), setUp(given, upstreamMetricSource)];
        let reading = 0;
        for (const { meter } of sides) {
          for (const kind of ['Counter', 'UpDownCounter', 'Gauge']) {
            meter[`createObservable${kind}`](`observed${kind}`).addCallback((result) =>
              result.observe(reading, { a: 1 }),
            );
          }
        }
        for (const round of rounds) {
          reading += round.length + 1;
          for (const { meter } of sides) {
            for (const [kind, valueType, amount, labels] of round) {
              const instrument = meter[`create${kind}`](kind + valueType, { valueType });
              instrument[kind.endsWith('Counter') ? 'add' : 'record'](amount, labels);
            }
          }
          const [ours, theirs] = await Promise.all(sides.map(({ source }) => source.collect()));
          expect(timeless(ours)).toEqual(timeless(theirs));
        }
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('series are capped for good, and the rest are summed, not lost', () => {
  const { meter, source, said } = setUp();
  const counter = meter.createCounter('visits');
  for (let user = 0; user < 5000; user++) {
    counter.add(1, { user });
    if (user % 1000 === 0) source.collectSync();
  }
  const [{ data }] = source.collectSync();
  expect(data.points).toHaveLength(2000);
  expect(data.points.at(-1)).toMatchObject({
    attributes: new Map([['otel.metric.overflow', true]]),
    value: { value: 3001 },
  });
  expect(said).toEqual([expect.stringContaining('"visits"')]);
});

test.each([
  ['trace_based', [7]],
  ['always_on', [1, 7]],
  ['always_off', []],
])('the exemplar filter %s', (exemplars, expected) => {
  const { meter, source } = setUp({ exemplars });
  const within = (traceFlags) =>
    trace.setSpanContext(ROOT_CONTEXT, { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags });
  meter.createHistogram('time').record(1, {}, within(0));
  meter.createHistogram('time').record(7, {}, within(1));
  const [first, second] = [source.collectSync(), source.collectSync()].map(
    ([{ data }]) => (data.points[0] as any).exemplars,
  );
  expect(first.map((exemplar) => [toNumber(exemplar.value), exemplar.spanId])).toEqual(
    expected.map((value) => [value, 'b'.repeat(16)]),
  );
  expect(second).toEqual([]);
});

test('a callback that throws or hangs costs only its own readings', async () => {
  const { meter, source, said } = setUp();
  meter.createObservableGauge('throws').addCallback(() => {
    throw new Error('broken');
  });
  meter.createObservableGauge('hangs').addCallback(() => new Promise(() => {}));
  meter.createObservableGauge('slow').addCallback(async (result) => result.observe(await Promise.resolve(3)));
  expect(valuesOf(await source.collect())).toEqual([3]);
  expect(said).toEqual([expect.stringContaining('broken')]);
});

test('readings awaited before the exit are taken once, and never added to later ones', async () => {
  const { meter, source } = setUp();
  meter
    .createObservableCounter('jobs')
    .addCallback(async (result) => result.observe(await Promise.resolve(5)));
  await source.prepareForExit();
  expect(valuesOf(source.collectSync())).toEqual([5]);
  await source.prepareForExit();
  expect(valuesOf(await source.collect())).toEqual([5]);
});

test.each([createMetricSource, upstreamMetricSource])(
  '%o collects synchronously, and ignores NaN in a histogram',
  (create) => {
    const { meter, source } = setUp({}, create);
    for (const value of [2, NaN, -1]) meter.createHistogram('time').record(value);
    expect(source.collectSync()[0].data.points).toMatchObject([{ count: 1, sum: 2 }]);
  },
);
