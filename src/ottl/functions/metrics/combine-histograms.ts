import type { Buckets, ExponentialHistogramPoint, HistogramPoint } from '../../../model/metric.ts';
import type { Int } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { addCounts } from './shared.ts';

/** Two far-apart offsets would otherwise ask for billions of empty buckets between them. */
const MAX_EXPONENTIAL_BUCKETS = 65_536;

function addSides(target: Buckets, source: Buckets): Buckets {
  const first = source.bucketCounts.findIndex((count) => count !== 0);
  if (first < 0) return target;
  const last = source.bucketCounts.findLastIndex((count) => count !== 0);
  // The target's own buckets all stay, and it grows only as far as the source has counts.
  const offset = Math.min(target.offset, source.offset + first);
  const end = Math.max(target.offset + target.bucketCounts.length, source.offset + last + 1);
  if (end - offset > MAX_EXPONENTIAL_BUCKETS) {
    throw new OttlError(
      `the merged histogram would have more than the limit of ${MAX_EXPONENTIAL_BUCKETS} buckets`,
    );
  }
  const countAt = (side: Buckets, index: number): Int => side.bucketCounts[offset + index - side.offset] ?? 0;
  const bucketCounts = Array.from({ length: end - offset }, (_, index) =>
    addCounts(countAt(target, index), countAt(source, index)),
  );
  return { offset, bucketCounts };
}

function addStatistics<Point extends HistogramPoint | ExponentialHistogramPoint>(
  target: Point,
  source: Point,
): Point {
  return {
    ...target,
    count: addCounts(target.count, source.count),
    sum: target.sum === undefined || source.sum === undefined ? undefined : target.sum + source.sum,
    min: target.min === undefined ? undefined : Math.min(target.min, source.min ?? target.min),
    max: target.max === undefined ? undefined : Math.max(target.max, source.max ?? target.max),
    startTime: source.startTime < target.startTime ? source.startTime : target.startTime,
    exemplars: [...target.exemplars, ...source.exemplars],
  };
}

/** Both must have the same bounds. */
export function addExplicit(target: HistogramPoint, source: HistogramPoint): HistogramPoint {
  if (source.count === 0) return target;
  if (source.bucketCounts.length > target.bucketCounts.length) {
    throw new OttlError('histograms with the same bounds have different numbers of buckets');
  }
  const bucketCounts = target.bucketCounts.map((count, index) =>
    addCounts(count, source.bucketCounts[index] ?? 0),
  );
  return { ...addStatistics(target, source), bucketCounts };
}

/** Both must have the same scale. */
export function addExponential(
  target: ExponentialHistogramPoint,
  source: ExponentialHistogramPoint,
): ExponentialHistogramPoint {
  if (source.count === 0) return target;
  return {
    ...addStatistics(target, source),
    zeroCount: addCounts(target.zeroCount, source.zeroCount),
    positive: addSides(target.positive, source.positive),
    negative: addSides(target.negative, source.negative),
  };
}
