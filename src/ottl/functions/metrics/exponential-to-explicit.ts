import type { ExponentialHistogramPoint, HistogramPoint } from '../../../model/metric.ts';
import type { Int } from '../../../model/value.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { addCounts, metricEditor, metricOf, oneOf } from './shared.ts';

interface Range {
  lower: number;
  upper: number;
  count: Int;
}

/** Gives each explicit bucket its share of one range. */
type Distribute = (range: Range, bounds: number[], add: (bucket: number, count: Int) => void) => void;

function bucketOf(value: number, bounds: number[]): number {
  const index = bounds.findIndex((bound) => value <= bound);
  return index < 0 ? bounds.length : index;
}

/** In 64 binary places, so that multiplying a count by it is exact. */
function fixedPoint(fraction: number): bigint {
  return BigInt(Math.floor(fraction * 2 ** 64));
}

/** Rounds the running total and not each share, so that the shares add up to the count. */
function byOverlap(roundingOffset: () => bigint): Distribute {
  return ({ lower, upper, count }, bounds, add) => {
    const last = bucketOf(upper, bounds);
    const offset = roundingOffset();
    const total = BigInt(count);
    let given = 0n;
    let fraction = 0;
    for (let bucket = bucketOf(lower, bounds); bucket < last; bucket += 1) {
      const from = Math.max(bounds[bucket - 1] ?? lower, lower);
      fraction = Math.min(fraction + (bounds[bucket]! / 2 - from / 2) / (upper / 2 - lower / 2), 1);
      const due = (total * fixedPoint(fraction) + offset) >> 64n;
      add(bucket, due - given);
      given = due;
    }
    add(last, total - given);
  };
}

const DISTRIBUTIONS = {
  upper: ({ upper, count }, bounds, add) => add(bucketOf(upper, bounds), count),
  midpoint: ({ lower, upper, count }, bounds, add) => add(bucketOf(lower / 2 + upper / 2, bounds), count),
  uniform: byOverlap(() => fixedPoint(1) - 1n),
  random: byOverlap(() => fixedPoint(Math.random())),
} satisfies Record<string, Distribute>;

function rangesOf({
  scale,
  negative,
  positive,
  zeroCount,
  zeroThreshold,
}: ExponentialHistogramPoint): Range[] {
  if (scale < -10 || scale > 20)
    throw new OttlError("an exponential histogram's scale must be from -10 to 20");
  if (!(zeroThreshold >= 0 && zeroThreshold < Infinity)) {
    throw new OttlError("an exponential histogram's zero threshold must be finite and not negative");
  }
  const ranges = [{ lower: -zeroThreshold, upper: zeroThreshold, count: zeroCount }];
  for (const side of [negative, positive]) {
    for (const [index, count] of side.bucketCounts.entries()) {
      if (count === 0) continue;
      const near = 2 ** ((side.offset + index) / 2 ** scale);
      const far = Math.min(2 ** ((side.offset + index + 1) / 2 ** scale), Number.MAX_VALUE);
      if (!(near < far))
        throw new OttlError('a bucket of an exponential histogram is beyond the range of a double');
      ranges.push(
        side === positive ? { lower: near, upper: far, count } : { lower: -far, upper: -near, count },
      );
    }
  }
  return ranges;
}

function toExplicit(
  point: ExponentialHistogramPoint,
  bounds: number[],
  distribute: Distribute,
): HistogramPoint {
  const { attributes, startTime, time, flags, count, sum, min, max, exemplars } = point;
  const bucketCounts = new Array<Int>(bounds.length + 1).fill(0);
  const add = (bucket: number, amount: Int): void => {
    bucketCounts[bucket] = addCounts(bucketCounts[bucket]!, amount);
  };
  for (const range of rangesOf(point)) distribute(range, bounds, add);
  if (bucketCounts.reduce(addCounts) !== count) {
    throw new OttlError("an exponential histogram's buckets do not add up to its count");
  }
  return {
    attributes,
    startTime,
    time,
    flags,
    count,
    sum,
    min,
    max,
    exemplars,
    bucketCounts,
    explicitBounds: [...bounds],
  };
}

export const exponentialToExplicit = defineFunction({
  ...metricEditor,
  name: 'convert_exponential_histogram_to_histogram',
  parameters: { distributionFn: 'stringLiteral', explicitBounds: 'doubleLiteral[]' },
  summary:
    "Gives an exponential histogram explicit buckets. Each old bucket's count goes to its `upper` end or its `midpoint`, or is spread by overlap with `uniform` or `random` rounding.",
  example: {
    rule: 'convert_exponential_histogram_to_histogram("upper", [3.0])',
    result: [
      'metric.type = histogram',
      'metric.histogram.dataPoints.length = 1',
      'metric.histogram.point.bucketCounts = [1, 2]',
      'metric.histogram.point.count = 3',
      'metric.histogram.point.explicitBounds = [3.0]',
      'no metric.exponentialHistogram',
    ].join('; '),
    on: 'size',
  },
  compile({ distributionFn, explicitBounds }) {
    const distribute =
      DISTRIBUTIONS[
        oneOf('distribution', distributionFn || 'random', ['upper', 'midpoint', 'uniform', 'random'])
      ];
    if (
      explicitBounds.length === 0 ||
      explicitBounds.some((bound, index) => bound <= (explicitBounds[index - 1] ?? -Infinity))
    ) {
      throw new OttlError('the bounds must be one or more increasing doubles');
    }
    return (frame) => {
      const metric = metricOf(frame);
      if (metric.data.type !== 'exponentialHistogram') return;
      const points = metric.data.points.map((point) => toExplicit(point, explicitBounds, distribute));
      metric.data = { type: 'histogram', points, temporality: metric.data.temporality };
    };
  },
});
