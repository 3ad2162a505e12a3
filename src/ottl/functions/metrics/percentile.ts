import type { ExponentialHistogramPoint, HistogramPoint } from '../../../model/metric.ts';
import type { Int } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';

/** The bucket that holds the percentile, and how far into its count that lies. */
function locate(counts: Int[], total: Int, percentile: number): { index: number; fraction: number } {
  let rank = Math.ceil(Number(total) * (percentile / 100));
  for (const [index, count] of counts.entries()) {
    if (rank <= count) return { index, fraction: rank / Number(count) };
    rank -= Number(count);
  }
  throw new OttlError("a histogram's buckets hold less than its count");
}

function between(lower: number, upper: number, fraction: number): number {
  return lower + (upper - lower) * fraction;
}

/** Undefined where the point says too little. */
export function explicitPercentile(point: HistogramPoint, percentile: number): number | undefined {
  const { count, bucketCounts, explicitBounds, min, max } = point;
  if (count === 0 || bucketCounts.length === 0) return undefined;
  if (bucketCounts.length !== explicitBounds.length + 1) {
    throw new OttlError('a histogram must have one more bucket than it has bounds');
  }
  const { index, fraction } = locate(bucketCounts, count, percentile);
  const [lower, upper] = [explicitBounds[index - 1], explicitBounds[index]];
  if (lower !== undefined) {
    if (upper !== undefined) return between(lower, upper, fraction);
    return max !== undefined && max > lower ? between(lower, max, fraction) : lower;
  }
  if (upper === undefined)
    return min === undefined || max === undefined ? undefined : between(min, max, fraction);
  if (min !== undefined && min < upper) return between(min, upper, fraction);
  return upper < 0 ? upper : between(0, upper, fraction);
}

export function exponentialPercentile(
  point: ExponentialHistogramPoint,
  percentile: number,
): number | undefined {
  const { count, negative, positive, zeroCount, zeroThreshold, scale } = point;
  const [hasNegative, hasPositive] = [negative, positive].map(({ bucketCounts }) => bucketCounts.length > 0);
  if (count === 0 || (!hasNegative && !hasPositive && zeroCount === 0)) return undefined;
  const ascending = [...negative.bucketCounts.toReversed(), zeroCount, ...positive.bucketCounts];
  const { index, fraction } = locate(ascending, count, percentile);
  const fromZero = index - negative.bucketCounts.length;
  const magnitude = (position: number): number => 2 ** (position / 2 ** scale);
  if (fromZero > 0) return magnitude(positive.offset + fromZero - 1 + fraction);
  if (fromZero < 0) return -magnitude(negative.offset - fromZero - fraction);

  // Values near zero are taken to lie on the side where the others are.
  const lower = hasPositive && !hasNegative ? 0 : -zeroThreshold;
  const upper = hasNegative && !hasPositive ? 0 : zeroThreshold;
  return between(lower, upper, fraction);
}
