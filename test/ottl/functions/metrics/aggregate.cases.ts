import { double, type Fields, metricFixture } from '../../../reference/otlp-builders.ts';
import { statements } from '../../../reference/ottl-cases.ts';
import { everyType, pointless, typeless, withPoints } from './fixtures.ts';

// The Collector emits groups in a random order, so every case here ends with one point or none changed.
const METHODS = ['sum', 'max', 'min', 'mean', 'median', 'count'];
const points = (field: string, values: unknown[]): Fields[] =>
  values.map((value, index) => ({ [field]: value, attributes: { keep: 'x', id: `v${index}` } }));

const integers = withPoints('integers', 'sum', points('asInt', [4n, -9n, 1n, 1n]), { isMonotonic: true });
const doubles = withPoints('doubles', 'gauge', points('asDouble', [0.1, 7, 0.2]));
const numbers = [
  integers,
  doubles,
  withPoints('huge', 'sum', points('asInt', [9223372036854775807n, 9007199254740993n])),
  withPoints('notANumber', 'gauge', points('asDouble', [1, 'NaN', 3, 2])),
  withPoints('intFirst', 'gauge', [{ asInt: 5n }, { asDouble: 2.5 }]),
  withPoints('doubleFirst', 'gauge', [{ asDouble: 2.5 }, { asInt: 5n }]),
  withPoints('emptyFirst', 'gauge', [{}, { asInt: 5n }]),
  withPoints('emptyLast', 'gauge', [{ asInt: 5n }, {}]),
  withPoints('single', 'gauge', [{ asInt: 5n }]),
];

const timed = [
  { asInt: 1n, startTimeUnixNano: 5n, timeUnixNano: 9n, flags: 1, exemplars: [{ asInt: 1n }] },
  { asInt: 2n, startTimeUnixNano: 3n, timeUnixNano: 9n, exemplars: [{ asInt: 2n }] },
];
const bucketed = { explicitBounds: [1], bucketCounts: [1, 2], count: 3, startTimeUnixNano: 5n };
const exponential = {
  scale: 1,
  count: 3,
  zeroCount: 1,
  sum: 4,
  min: 1,
  max: 2,
  startTimeUnixNano: 5n,
  positive: { offset: 2, bucketCounts: [1, 1] },
};
const distributions = [
  withPoints('histograms', 'histogram', [
    { ...bucketed, sum: 4, min: 1, max: 2, exemplars: [{ asInt: 1n }] },
    { ...bucketed, sum: 1.5, min: 0.5, max: 3, startTimeUnixNano: 3n, exemplars: [{ asInt: 2n }] },
    { ...bucketed, count: 0, sum: 100, min: -1, max: 50, startTimeUnixNano: 1n },
  ]),
  withPoints('sumless', 'histogram', [bucketed, bucketed]),
  withPoints('emptyFirst histograms', 'histogram', [
    { ...bucketed, count: 0, bucketCounts: [0, 0], min: 0, max: 0 },
    { ...bucketed, sum: 4, min: 1, max: 2 },
  ]),
  withPoints('exponentials', 'exponentialHistogram', [
    { ...exponential, exemplars: [{ asInt: 1n }] },
    {
      ...exponential,
      min: 0.5,
      max: 3,
      startTimeUnixNano: 3n,
      positive: { offset: 2, bucketCounts: [1, 0, 4] },
      negative: { bucketCounts: [2] },
      exemplars: [{ asInt: 2n }],
    },
    { ...exponential, count: 0, sum: 100 },
  ]),
];
const shifted = (...sides: Fields[]) =>
  withPoints(
    JSON.stringify(sides),
    'exponentialHistogram',
    sides.map((positive, index) => ({ count: 1, positive, zeroThreshold: index })),
  );

/** The Collector moves these counts into other buckets. */
function keptInPlace(sides: Fields[], ...changes: string[]) {
  const fields = ['dataPoints.length = 1', 'point.count = 2', ...changes].map(
    (change) => `metric.exponentialHistogram.${change}`,
  );
  const ours = [...fields, 'no metric.exponentialHistogram.point[1]'].join('; ');
  return statements(shifted(...sides), ['aggregate_on_attributes("sum")'], {
    differs: { row: 'Merging exponential histograms', ours },
  });
}

const one = { asInt: 1n };
const mixedValues = withPoints('mixedValues', 'gauge', [
  { ...one, attributes: { id: 'a', n: 1 } },
  { ...one, attributes: { n: 1, id: 'b' } },
  { ...one, attributes: { n: 1, id: 'all' } },
]);

/** Pairs of points that may or may not belong together. The number of points left is the outcome. */
const pairs: [name: string, type: string, first: Fields, change: Fields, rest?: Fields][] = [
  ['other time', 'gauge', one, { timeUnixNano: 1n }],
  ['other start', 'gauge', one, { startTimeUnixNano: 1n }],
  ['other start, cumulative', 'sum', one, { startTimeUnixNano: 1n }],
  ['other start, delta', 'sum', one, { startTimeUnixNano: 1n }, { aggregationTemporality: 1 }],
  ['other flags', 'gauge', one, { flags: 1 }],
  ['other value', 'gauge', { ...one, attributes: { k: 1 } }, { attributes: { k: 2 } }],
  ['int and string', 'gauge', { ...one, attributes: { k: 1 } }, { attributes: { k: '1' } }],
  ['int and double', 'gauge', { ...one, attributes: { k: 1 } }, { attributes: { k: double(1) } }],
  [
    'key order',
    'gauge',
    { ...one, attributes: { a: 1, b: { c: 1, d: 2 } } },
    { attributes: { b: { d: 2, c: 1 }, a: 1 } },
  ],
  ...Object.entries({
    bounds: { explicitBounds: [2] },
    flags: { flags: 1 },
    min: { min: 1 },
    max: { max: 1 },
    sum: { sum: 1 },
    time: { timeUnixNano: 1n },
  }).map(([name, change]): [string, string, Fields, Fields] => [
    `histogram ${name}`,
    'histogram',
    bucketed,
    change,
  ]),
  ['histogram start, delta', 'histogram', bucketed, { startTimeUnixNano: 1n }, { aggregationTemporality: 1 }],
  ...Object.entries({
    scale: { scale: 2 },
    offset: { positive: { offset: 1, bucketCounts: [1] } },
    negative: { negative: { offset: 1, bucketCounts: [1] } },
    threshold: { zeroThreshold: 1 },
    flags: { flags: 1 },
    min: { min: undefined },
    max: { max: undefined },
  }).map(([name, change]): [string, string, Fields, Fields] => [
    `exponential ${name}`,
    'exponentialHistogram',
    exponential,
    change,
  ]),
  [
    'exponential start, delta',
    'exponentialHistogram',
    exponential,
    { startTimeUnixNano: 1n },
    { aggregationTemporality: 1 },
  ],
];

export default [
  ...statements(
    numbers,
    METHODS.map((method) => `aggregate_on_attributes("${method}", ["keep"])`),
  ),
  ...statements(
    [...everyType, typeless, pointless],
    [
      'aggregate_on_attributes("sum", [])',
      'aggregate_on_attributes("max")',
      'aggregate_on_attribute_value("sum", "route", ["/cart"], "all")',
    ],
  ),
  ...statements(
    [withPoints('timed', 'sum', timed), withPoints('timed gauge', 'gauge', timed)],
    ['aggregate_on_attributes("sum")', 'aggregate_on_attributes("median")'],
  ),
  ...statements(
    [
      shifted({ offset: 2, bucketCounts: [1, 2] }, { offset: 1, bucketCounts: [3] }),
      shifted({ offset: 2, bucketCounts: [1, 2] }, { offset: 5, bucketCounts: [3, 0] }),
      shifted({ offset: 2, bucketCounts: [0, 1, 0] }, { offset: 2, bucketCounts: [0, 1, 0] }),
      shifted({ offset: 5, bucketCounts: [3, 0] }, {}),
    ],
    ['aggregate_on_attributes("sum")'],
  ),
  ...keptInPlace(
    [
      { offset: 2, bucketCounts: [1, 2] },
      { offset: -1, bucketCounts: [3] },
    ],
    'point.positive.bucketCounts = [3, 0, 0, 1, 2]',
    'point.positive.offset = -1',
  ),
  ...keptInPlace([{ offset: 2, bucketCounts: [0, 1, 0] }, { bucketCounts: [0, 0] }]),
  ...keptInPlace([{}, { offset: 2, bucketCounts: [0, 3, 0] }], 'point.positive.bucketCounts = [0, 0, 0, 3]'),
  ...statements(
    [
      withPoints('sum first', 'histogram', [{ ...bucketed, sum: 2 }, bucketed]),
      withPoints('sum last', 'histogram', [bucketed, { ...bucketed, sum: 2 }]),
      withPoints('sumless exponentials', 'exponentialHistogram', [{ count: 1 }, { count: 1 }]),
      withPoints('sum last exponentials', 'exponentialHistogram', [{ count: 1 }, { count: 1, sum: 2 }]),
      withPoints('more buckets', 'histogram', [bucketed, { ...bucketed, bucketCounts: [1, 2, 3] }]),
      withPoints('fewer buckets', 'histogram', [bucketed, { ...bucketed, bucketCounts: [1] }]),
      withPoints('zero start', 'sum', [{ asInt: 1n, startTimeUnixNano: 5n }, { asInt: 1n }]),
      metricFixture('metadata', { name: 'm', metadata: { k: 1 }, gauge: { dataPoints: [{ asInt: 1n }] } }),
    ],
    ['aggregate_on_attributes("sum")', 'aggregate_on_attribute_value("sum", "k", [], "all")'],
  ),
  ...statements(
    withPoints('int and doubles', 'gauge', [{ asInt: 5n }, { asDouble: 7.5 }, { asDouble: 9.5 }]),
    METHODS.map((method) => `aggregate_on_attributes("${method}")`),
  ),
  ...statements(distributions, ['aggregate_on_attributes("sum")', 'aggregate_on_attributes("max")']),
  ...statements(
    pairs.map(([name, type, first, change, rest]) =>
      withPoints(name, type, [first, { ...first, ...change }], rest),
    ),
    [['aggregate_on_attributes("sum")', 'set(name, String(Len(data_points)))', 'set(data_points, nil)']],
  ),
  ...statements(withPoints('ordered', 'gauge', [{ ...one, attributes: { a: 1, b: 2, c: 3, d: 4 } }]), [
    'aggregate_on_attributes("sum", ["d", "c", "b"])',
  ]),
  ...statements(integers, [
    ...METHODS.map(
      (method) => `aggregate_on_attribute_value("${method}", "id", ["v0", "v1", "v2", "v3"], "all")`,
    ),
    'aggregate_on_attributes("Sum")',
    'aggregate_on_attributes("")',
    'aggregate_on_attributes(nil)',
    'aggregate_on_attributes()',
    'aggregate_on_attributes("sum", "keep")',
    'aggregate_on_attributes("sum", [1])',
    'aggregate_on_attributes(aggregation_function = "sum", attributes = ["missing"])',
    'aggregate_on_attribute_value("other", "id", [], "all")',
    'aggregate_on_attribute_value("sum", "id", "v0", "all")',
    'aggregate_on_attribute_value("sum", "id", ["v0"], nil)',
    { rule: 'aggregate_on_attributes("sum")', context: 'datapoint' },
  ]),
  ...statements(mixedValues, ['aggregate_on_attribute_value("sum", "id", ["a", "b"], "all")']),
  ...statements(withPoints('numbered', 'gauge', [{ ...one, attributes: { n: 1 } }]), [
    'aggregate_on_attribute_value("sum", "n", ["1"], "all")',
    'aggregate_on_attribute_value("sum", "n", [""], "all")',
    'aggregate_on_attribute_value("count", "missing", [""], "all")',
  ]),
];
