import fc from 'fast-check';
import { makeDouble, makeInt } from '../../src/model/value.ts';

const list = (item, maxLength = 3) => fc.array(item, { maxLength });
const record = (shape) => fc.record(shape, { noNullPrototype: true });
const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'binary', minLength: 25, maxLength: 70 }),
  fc.string({ minLength: 115, maxLength: 135 }),
);
const int = fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(makeInt));
const double = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(NaN, Infinity, -Infinity));
const plainDouble = double.map((number) => number || 0);
const count = fc.oneof(fc.nat(), fc.maxSafeNat());
const time = fc.bigInt(0n, 2n ** 64n - 1n);
const uint32 = fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
const hex = (digits) =>
  fc.bigInt(1n, 16n ** BigInt(digits) - 1n).map((id) => id.toString(16).padStart(digits, '0'));
const optionalHex = (digits) => fc.oneof(fc.constant(''), hex(digits));
const mapOf = (item) => list(fc.tuple(text, item), 4).map((entries) => new Map(entries));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    int,
    double.map(makeDouble),
    fc.boolean(),
    fc.constant(null),
    fc.uint8Array(),
    list(tie('value')),
    mapOf(tie('value')),
  ),
}));
const attributes = mapOf(value);
const attributed = { attributes, droppedAttributesCount: uint32 };

const span = record({
  traceId: hex(32),
  spanId: hex(16),
  parentSpanId: optionalHex(16),
  traceState: text,
  flags: uint32,
  name: text,
  kind: fc.nat(5),
  startTime: time,
  endTime: time,
  ...attributed,
  events: list(record({ time, name: text, ...attributed })),
  droppedEventsCount: uint32,
  links: list(record({ traceId: hex(32), spanId: hex(16), traceState: text, flags: uint32, ...attributed })),
  droppedLinksCount: uint32,
  statusCode: fc.nat(2),
  statusMessage: text,
});

const ids = { traceId: optionalHex(32), spanId: optionalHex(16) };
const log = record({
  time,
  observedTime: time,
  severityNumber: fc.nat(24),
  severityText: text,
  eventName: text,
  body: value,
  ...attributed,
  ...ids,
  flags: uint32,
});

const number = fc.oneof(int, double.map(makeDouble), fc.constant(null));
const exemplars = list(record({ filteredAttributes: attributes, time, value: number, ...ids }), 2);
const point = { attributes, startTime: time, time, flags: fc.nat(1) };
const optional = fc.option(double, { nil: undefined });
const distribution = { ...point, count, sum: optional, min: optional, max: optional, exemplars };
const buckets = record({ offset: fc.integer(), bucketCounts: list(count, 30) });
const data = (type, shape, rest = {}) =>
  record({ type: fc.constant(type), points: list(record(shape)), ...rest });
const temporality = fc.nat(2);
const metric = record({
  name: text,
  description: text,
  unit: text,
  metadata: attributes,
  data: fc.oneof(
    data('gauge', { ...point, value: number, exemplars }),
    data('sum', { ...point, value: number, exemplars }, { temporality, isMonotonic: fc.boolean() }),
    data(
      'histogram',
      { ...distribution, bucketCounts: list(count, 20), explicitBounds: list(double, 20) },
      { temporality },
    ),
    data(
      'exponentialHistogram',
      {
        ...distribution,
        scale: fc.integer(),
        zeroCount: count,
        zeroThreshold: plainDouble,
        positive: buckets,
        negative: buckets,
      },
      { temporality },
    ),
    data('summary', {
      ...point,
      count,
      sum: plainDouble,
      quantileValues: list(record({ quantile: plainDouble, value: plainDouble })),
    }),
  ),
});

const resource = record({ ...attributed, schemaUrl: text });
const scope = record({ name: text, version: text, ...attributed, schemaUrl: text });

/** Records of every shape that the model allows, already in the order that grouping gives. */
export function arbitraryRecords(signal) {
  const item = { traces: span, logs: log, metrics: metric }[signal];
  return list(fc.tuple(resource, list(fc.tuple(scope, list(item)), 2)), 2).map((resources) =>
    resources.flatMap(([resource, scopes]) =>
      scopes.flatMap(([scope, items]) => items.map((fields) => ({ ...fields, resource, scope }))),
    ),
  );
}
