import type { DataPoint, MetricData } from '../model/metric.ts';
import { Distribution, type Accumulator, type Aggregation, type PointBase } from './aggregations.ts';

const MAX_BUCKETS = 160;
const MAX_SCALE = 20;
const EXEMPLARS = 20;

/** Bucket `i` holds (2^(i/2^scale), 2^((i+1)/2^scale)]. A coarser scale's index is this one shifted right. */
function finestIndex(value: number): number {
  let exponent = Math.floor(Math.log2(value));
  if (2 ** exponent > value) exponent--;
  const fraction = Math.log2(value / 2 ** exponent);
  return exponent * 2 ** MAX_SCALE + Math.ceil(fraction * 2 ** MAX_SCALE) - 1;
}

/** Histograms take no negative value, so there are only the zero and the positive buckets. */
class ExponentialAccumulator implements Accumulator {
  readonly #totals = new Distribution();
  #counts = new Map<number, number>();
  #zeroCount = 0;
  #shift = 0;
  #lowest = Infinity;
  #highest = -Infinity;

  record(value: number): number {
    this.#totals.add(value);
    if (value === 0) this.#zeroCount++;
    else {
      const finest = finestIndex(Math.min(value, Number.MAX_VALUE));
      this.#lowest = Math.min(this.#lowest, finest);
      this.#highest = Math.max(this.#highest, finest);
      while ((this.#highest >> this.#shift) - (this.#lowest >> this.#shift) >= MAX_BUCKETS)
        this.#halveResolution();
      const index = finest >> this.#shift;
      this.#counts.set(index, (this.#counts.get(index) ?? 0) + 1);
    }
    return this.#totals.count % EXEMPLARS;
  }

  toPoint(base: PointBase): DataPoint {
    const { count, sum, min, max } = this.#totals;
    const isEmpty = this.#counts.size === 0;
    const offset = isEmpty ? 0 : this.#lowest >> this.#shift;
    const length = isEmpty ? 0 : (this.#highest >> this.#shift) - offset + 1;
    return {
      ...base,
      count,
      sum,
      min,
      max,
      scale: isEmpty ? 0 : MAX_SCALE - this.#shift,
      zeroCount: this.#zeroCount,
      zeroThreshold: 0,
      positive: {
        offset,
        bucketCounts: Array.from({ length }, (_, at) => this.#counts.get(offset + at) ?? 0),
      },
      negative: { offset: 0, bucketCounts: [] },
    };
  }

  #halveResolution(): void {
    const merged = new Map<number, number>();
    for (const [index, count] of this.#counts) merged.set(index >> 1, (merged.get(index >> 1) ?? 0) + count);
    this.#counts = merged;
    this.#shift++;
  }
}

export const exponentialAggregation: Aggregation = {
  create: () => new ExponentialAccumulator(),
  toData: (points, temporality) => ({ type: 'exponentialHistogram', points, temporality }) as MetricData,
};
