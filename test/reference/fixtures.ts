// Inputs that many cases share. Changing one means recording all of its cases again.
import { double, logFixture, metricFixture, spanFixture } from './otlp-builders.ts';

const traceId = '0102030405060708090a0b0c0d0e0f10';
const spanId = '1112131415161718';
const start = 1700000000123456789n;
const end = 1700000001623456790n;

/** One attribute of every type. */
const attributes = {
  string: 'Hello, wörld',
  int: 42,
  double: 1.5,
  whole: double(2),
  bool: true,
  bytes: Uint8Array.of(1, 2, 255),
  list: ['b', 'a', 3],
  map: { b: 1, a: { c: 'deep' } },
  empty: null,
};

const surroundings = {
  resource: { attributes: { 'service.name': 'shop', 'host.name': 'web-1' } },
  scope: { name: 'library', version: '1.2.3', attributes: { team: 'core' } },
  schemaUrl: 'https://example.com/schemas/1',
};

export const span = spanFixture(
  'span',
  {
    traceId,
    spanId,
    parentSpanId: '2122232425262728',
    traceState: 'vendor=a,other=b',
    flags: 1,
    name: 'GET /cart',
    kind: 2,
    startTimeUnixNano: start,
    endTimeUnixNano: end,
    attributes,
    events: [{ name: 'retry', timeUnixNano: start + 5n, attributes: { attempt: 2 } }],
    links: [{ traceId, spanId: '3132333435363738', attributes: { reason: 'batch' } }],
    status: { code: 2, message: 'failed' },
  },
  surroundings,
);

export const log = logFixture(
  'log',
  {
    traceId,
    spanId,
    flags: 1,
    timeUnixNano: start,
    observedTimeUnixNano: end,
    severityNumber: 9,
    severityText: 'INFO',
    eventName: 'cart.viewed',
    body: 'user 7 viewed the cart',
    attributes,
  },
  surroundings,
);

const point = { startTimeUnixNano: start, timeUnixNano: end, attributes: { route: '/cart' } };
const exemplars = [{ timeUnixNano: start, asDouble: 0.5, traceId, spanId, filteredAttributes: { user: 7 } }];
const statistics = { ...point, count: 6n, sum: 21.5 };

function metric(name: string, data: object) {
  const fields = { name: 'requests', description: 'Requests served', unit: '1', ...data };
  return metricFixture(name, fields, surroundings);
}

export const gauge = metric('gauge', {
  gauge: { dataPoints: [{ ...point, asDouble: 1.5, exemplars }] },
});

export const sum = metric('sum', {
  sum: {
    aggregationTemporality: 2,
    isMonotonic: true,
    dataPoints: [{ ...point, asInt: 7n, exemplars }],
  },
});

export const histogram = metric('histogram', {
  histogram: {
    aggregationTemporality: 1,
    dataPoints: [
      { ...statistics, min: 0.5, max: 9, explicitBounds: [1, 5], bucketCounts: [1n, 3n, 2n], exemplars },
    ],
  },
});

export const exponentialHistogram = metric('exponentialHistogram', {
  exponentialHistogram: {
    aggregationTemporality: 2,
    dataPoints: [
      {
        ...statistics,
        min: -1.5,
        max: 9,
        scale: 0,
        zeroCount: 1n,
        positive: { offset: 1, bucketCounts: [2n, 1n, 1n] },
        negative: { offset: 0, bucketCounts: [1n] },
        exemplars,
      },
    ],
  },
});

export const summary = metric('summary', {
  summary: {
    dataPoints: [
      {
        ...statistics,
        quantileValues: [
          { quantile: 0.5, value: 3 },
          { quantile: 0.99, value: 8.5 },
        ],
      },
    ],
  },
});

// Small inputs for the examples in the docs, whose results show every field that changed.

export const request = spanFixture(
  'request',
  { name: 'GET /cart/7', kind: 2, attributes: { 'http.request.method': 'GET', 'http.route': '/cart/:id' } },
  surroundings,
);

export const level = metricFixture(
  'level',
  { name: 'level', gauge: { dataPoints: [{ asInt: 3n }] } },
  surroundings,
);

export const total = metricFixture(
  'total',
  { name: 'total', sum: { aggregationTemporality: 2, dataPoints: [{ asInt: 3n }] } },
  surroundings,
);

export const hits = metricFixture(
  'hits',
  {
    name: 'hits',
    gauge: {
      dataPoints: [
        { asInt: 3n, attributes: { route: '/cart' } },
        { asInt: 4n, attributes: { route: '/pay' } },
      ],
    },
  },
  surroundings,
);

export const latency = metricFixture(
  'latency',
  {
    name: 'latency',
    histogram: {
      aggregationTemporality: 2,
      dataPoints: [{ count: 4n, sum: 10, explicitBounds: [1, 5], bucketCounts: [1n, 2n, 1n] }],
    },
  },
  surroundings,
);

export const size = metricFixture(
  'size',
  {
    name: 'size',
    exponentialHistogram: { dataPoints: [{ count: 3n, positive: { bucketCounts: [1n, 2n] } }] },
  },
  surroundings,
);

export const pause = metricFixture(
  'pause',
  {
    name: 'pause',
    summary: { dataPoints: [{ count: 4n, sum: 10, quantileValues: [{ quantile: 0.5, value: 2 }] }] },
  },
  surroundings,
);
