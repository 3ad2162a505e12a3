import { exponentialHistogram, histogram } from '../../../reference/fixtures.ts';
import type { Fields } from '../../../reference/otlp-builders.ts';
import { statements } from '../../../reference/ottl-cases.ts';
import type { RecordedCase } from '../../../reference/recorded-case.ts';
import { everyType, pointless, typeless, withPoints } from './fixtures.ts';

const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

function explicit(explicitBounds: number[], bucketCounts: number[], rest: Fields = {}) {
  const point = { explicitBounds, bucketCounts, count: total(bucketCounts), ...rest };
  return withPoints(JSON.stringify([explicitBounds, bucketCounts, rest]), 'histogram', [point]);
}

function exponential(negative: number[], zeroCount: number, positive: number[], rest: Fields = {}) {
  const { offset = 0, ...fields } = rest;
  const point = {
    count: total([...negative, zeroCount, ...positive]),
    zeroCount,
    negative: { offset, bucketCounts: negative },
    positive: { offset, bucketCounts: positive },
    ...fields,
  };
  return withPoints(JSON.stringify([negative, zeroCount, positive, rest]), 'exponentialHistogram', [point]);
}

const percentile = (value: string): string => `extract_percentile_metric(${value}) where name == "m"`;

/** Go's `Exp` differs between processors in the last digits, and so from ours. */
function toTwelveDigits(exact: RecordedCase): RecordedCase {
  const round = (outcome: string): string =>
    outcome.replace(/(?<=asDouble = )[^;]+/, (value) => Number(value).toPrecision(12));
  return {
    ...exact,
    reference: async (runner) => round(await exact.reference(runner)),
    ours: async () => round(await exact.ours()),
  };
}

const explicits = [
  explicit([10, 20], [10, 20, 10]),
  explicit([10, 20], [10, 20, 10], { min: 2, max: 50 }),
  explicit([10, 20], [0, 7, 0], { min: 12, max: 15 }),
  explicit([10, 20], [7, 0, 0], { min: 2, max: 5 }),
  explicit([10, 20], [0, 0, 7], { min: 25, max: 50 }),
  explicit([10, 20], [5, 0, 5], { min: 15, max: 15 }),
  explicit([-10, 0], [5, 5, 0]),
  explicit([-10, 0], [5, 5, 0], { min: -30 }),
  explicit([0], [5, 5]),
  explicit([], [4]),
  explicit([], [4], { min: 1, max: 3, sum: 8 }),
  explicit([], [], { count: 4 }),
  explicit([10], [0, 0]),
  explicit([], [4], { min: 1 }),
  explicit([], [4], { max: 3 }),
  explicit([10], [4, 0], { min: -6 }),
  explicit([10], [4, 0], { min: 10 }),
  explicit([10, 20], [1, 1]),
  explicit([10], [1, 1, 1]),
  explicit([10], [1, 1], { count: 10 }),
];
const exponentials = [
  exponential([], 0, [], { count: 2 }),
  exponential([], 0, [0], { count: 2 }),
  exponential([], 1, [], { count: 4 }),
  exponential([], 0, [10, 20, 10]),
  exponential([], 0, [10, 20, 10], { min: 1.5, max: 5 }),
  exponential([], 0, [3, 4], { scale: 2, offset: -3 }),
  exponential([], 0, [3, 4], { scale: -1, offset: 1 }),
  exponential([10, 20, 10], 0, []),
  exponential([10, 20, 10], 0, [], { min: -5, max: -1.5 }),
  exponential([], 10, []),
  exponential([], 10, [], { zeroThreshold: 0.5 }),
  exponential([1], 8, [1], { zeroThreshold: 0.5 }),
  exponential([2], 8, [], { zeroThreshold: 0.5 }),
  exponential([], 8, [2], { zeroThreshold: 0.5 }),
  exponential([], 10, [], { zeroThreshold: 0.5, min: -0.1, max: 0.2 }),
  exponential([], 0, []),
  exponential([], 0, [1], { count: 10 }),
  exponential([], 10, [], { zeroThreshold: 0.5, min: 0.1 }),
  exponential([], 10, [], { zeroThreshold: 0.5, max: -0.1 }),
  exponential([], 8, [2], { zeroThreshold: 0.5, min: -0.2 }),
  exponential([0], 10, [0], { zeroThreshold: 0.5 }),
];

const oneBadPoint = [
  withPoints('one bad point', 'histogram', [
    { count: 2, explicitBounds: [1], bucketCounts: [2, 0] },
    {},
    { count: 2, explicitBounds: [1], bucketCounts: [2] },
  ]),
  withPoints('one bad exponential point', 'exponentialHistogram', [
    { count: 2, zeroCount: 2, flags: 1 },
    {},
    { count: 2 },
  ]),
];

export default [
  ...statements(
    oneBadPoint,
    [percentile('50.0'), 'convert_exponential_histogram_to_histogram("upper", [1.0])'],
    { errorMode: 'ignore' },
  ),
  ...statements(
    withPoints(
      'two points',
      'exponentialHistogram',
      [{ count: 2, zeroCount: 2, flags: 1 }, {}, { count: 1, zeroCount: 1, attributes: { k: 1 } }],
      { aggregationTemporality: 1 },
    ),
    [percentile('50.0'), 'convert_exponential_histogram_to_histogram("upper", [1.0])'],
  ),
  ...statements(explicits, ['10.0', '50.0', '90.0'].map(percentile)),
  ...statements(exponentials, ['10.0', '50.0', '90.0'].map(percentile)).map(toTwelveDigits),
  ...statements(exponential([], 0, [2]), [percentile('50.0')], {
    differs: {
      row: 'Percentiles of exponential histograms',
      ours: `metrics.length = 2; metric[1].description = "p50"; metric[1].type = gauge; metric[1].gauge.dataPoints.length = 1; metric[1].gauge.point.asDouble = ${Math.SQRT2}; metric[1].name = "m_p50"`,
    },
  }),
  ...statements([...everyType, typeless, pointless], ['extract_percentile_metric(99.9)']).map(toTwelveDigits),
  ...statements(
    explicits[0]!,
    [
      '0.00001',
      '33.3333333333',
      '50.0, ".median"',
      '50.0, ""',
      '0.0',
      '100.0',
      '-1.0',
      '50',
      'nil',
      '"50"',
    ].map((value) => `extract_percentile_metric(${value})`),
  ),

  ...statements(
    [
      exponential([], 0, [10, 20, 10]),
      exponential([7, 5], 3, [9, 11], { offset: 1 }),
      exponential([], 9, [], { zeroThreshold: 4 }),
      exponential([], 0, [1, 2, 3, 100], { scale: -1, offset: -1 }),
      exponential([], 0, [1], { count: 5 }),
      exponential([], 0, [5], { count: 1 }),
      exponential([], 0, []),
      exponential([], 0, [1, 1, 1]),
      exponential([], 0, [3, 3, 3]),
      exponential([], 0, [100], { scale: -2 }),
      exponential([], 0, [1000, 1000], { offset: 1, min: 2.9, max: 5.1 }),
      exponential([], 0, [1000, 1000], { zeroThreshold: 1.6 }),
      exponential([], 1, [], { zeroThreshold: 4 }),
      exponential([], 0, [7, 9, 11, 13, 15, 17], { scale: 2, offset: 1 }),
      exponential([], 0, [5], { offset: 2000 }),
      exponential([], 0, [5], { offset: -2000 }),
      exponential([], 0, [50], { scale: -10 }),
      exponential([], 0, [5], { scale: 30, flags: 1 }),
    ],
    ['upper', 'midpoint', 'uniform'].map(
      (method) =>
        `convert_exponential_histogram_to_histogram("${method}", [0.0, 0.5, 1.5, 2.0, 3.0, 5.0, 6.5])`,
    ),
  ),
  ...statements([...everyType, typeless], ['convert_exponential_histogram_to_histogram("upper", [2.0])']),
  ...statements(exponentialHistogram, [
    'convert_exponential_histogram_to_histogram("random", [0.0, 4.0, 8.0])',
    ...[
      '"", [100.0]',
      '"other", [1.0]',
      '"upper", []',
      '"upper", [-1.0]',
      '"upper", [2.0, 1.0]',
      '"upper", [1.0, 1.0]',
      '"upper", [1]',
      '"upper", 1.0',
      'nil, [1.0]',
      '"upper"',
    ].map((list) => `convert_exponential_histogram_to_histogram(${list})`),
  ]),

  ...statements(
    [
      explicit([1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 5, 6, 7]),
      explicit([1], [1, 2]),
      explicit([], [3]),
      explicit([1, 2], [1, 2]),
      explicit([2, 1, 3], [1, 2, 3, 4]),
      explicit([1, 1, 3], [1, 2, 3, 4]),
    ],
    ['1.0', '6', '1, "limit_buckets"', '2, "limit_buckets"', '3, method = "limit_buckets"'].map(
      (list) => `merge_histogram_buckets(${list})`,
    ),
    { context: 'datapoint' },
  ),
  ...statements(
    everyType,
    [
      'merge_histogram_buckets(5.0)',
      'merge_histogram_buckets(attributes["missing"])',
      'merge_histogram_buckets(count - 6, "limit_buckets")',
    ],
    { context: 'datapoint' },
  ),
  ...statements(
    histogram,
    [
      '5.0000000000001',
      '5.00000000001',
      '"5"',
      '"five"',
      'true',
      'nil',
      '[1]',
      'attributes',
      'attributes["route"]',
      '1, "remove_explicit_bound"',
      '1, "other"',
      '1, ""',
      ...['0', '-1', '1.5', '2.0', '"2"', '3', '1.0e30', 'nil'].map((limit) => `${limit}, "limit_buckets"`),
    ].map((list) => `merge_histogram_buckets(${list})`),
    { context: 'datapoint' },
  ),
  ...statements(histogram, ['merge_histogram_buckets(1.0)']),
];
