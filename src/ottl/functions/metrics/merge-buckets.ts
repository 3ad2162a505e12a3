import type { HistogramPoint } from '../../../model/metric.ts';
import type { Int } from '../../../model/value.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { addCounts, oneOf, pointEditor } from './shared.ts';

const BOUND_TOLERANCE = 1e-12;

/** The buckets on both sides of each bound that goes become one. */
function keepBounds(point: HistogramPoint, keeps: (index: number) => boolean): void {
  const counts: Int[] = [];
  for (const [index, count] of point.bucketCounts.entries()) {
    counts.push(index === 0 || keeps(index - 1) ? count : addCounts(counts.pop()!, count));
  }
  point.bucketCounts = counts;
  point.explicitBounds = point.explicitBounds.filter((_, index) => keeps(index));
}

function removeBound(point: HistogramPoint, unwanted: number): void {
  const found = point.explicitBounds.findIndex((bound) => Math.abs(bound - unwanted) <= BOUND_TOLERANCE);
  keepBounds(point, (index) => index !== found);
}

function limitBuckets(point: HistogramPoint, limit: number): void {
  const bounds = point.explicitBounds;
  if (bounds.some((bound, index) => index > 0 && bound <= bounds[index - 1]!)) return;
  const groupSize = Math.ceil(point.bucketCounts.length / limit);
  keepBounds(point, (index) => (index + 1) % groupSize === 0);
}

export const mergeHistogramBuckets = defineFunction({
  ...pointEditor,
  name: 'merge_histogram_buckets',
  parameters: { targetValue: 'doubleLike', method: 'stringLiteral?' },
  summary:
    'Removes one bound of a histogram (`remove_explicit_bound`, the default), or merges neighbours evenly until at most that many buckets remain (`limit_buckets`).',
  example: {
    rule: 'merge_histogram_buckets(5.0)',
    result: [
      'metric.histogram.point.bucketCounts = [1, 3]',
      'metric.histogram.point.explicitBounds = [1.0]',
    ].join('; '),
    on: 'latency',
  },
  compile({ targetValue, method = 'remove_explicit_bound' }) {
    const isLimit = oneOf('method', method, ['remove_explicit_bound', 'limit_buckets']) === 'limit_buckets';
    const targetOf = derive(targetValue, (value) => {
      if (value === null) throw new OttlError('expected a number but got nil');
      if (isLimit && !(Number.isInteger(value) && value > 0 && value < 2 ** 63)) {
        throw new OttlError('the number of buckets must be a positive integer');
      }
      return value;
    });
    return (frame) => {
      const point = frame.point!;
      if (!('explicitBounds' in point)) return;
      const target = targetOf(frame);
      if (point.bucketCounts.length !== point.explicitBounds.length + 1) return;
      (isLimit ? limitBuckets : removeBound)(point, target);
    };
  },
});
