import type { DataPoint, Exemplar, MetricData } from '../model/metric.ts';
import { fromJs } from '../model/js-value.ts';
import { makeDouble, type Double, type Int, type ValueMap } from '../model/value.ts';

export interface PointBase {
  attributes: ValueMap;
  startTime: bigint;
  time: bigint;
  flags: number;
  exemplars: Exemplar[];
}

/** The running state of one series. */
export interface Accumulator {
  /** Returns which of the series' exemplars this measurement may replace. */
  record(value: number): number;
  toPoint(base: PointBase): DataPoint;
}

export interface Aggregation {
  create(): Accumulator;
  toData(points: DataPoint[], temporality: number): MetricData;
}

export function numberValue(value: number, isInt: boolean): Int | Double {
  return isInt ? (fromJs(value) as Int) : makeDouble(value);
}

class NumberAccumulator implements Accumulator {
  readonly #isInt: boolean;
  readonly #adds: boolean;
  #value = 0;

  constructor(isInt: boolean, adds: boolean) {
    this.#isInt = isInt;
    this.#adds = adds;
  }

  record(value: number): number {
    this.#value = this.#adds ? this.#value + value : value;
    return 0;
  }

  toPoint(base: PointBase): DataPoint {
    return { ...base, value: numberValue(this.#value, this.#isInt) };
  }
}

export function sumAggregation(isInt: boolean, isMonotonic: boolean): Aggregation {
  return {
    create: () => new NumberAccumulator(isInt, true),
    toData: (points, temporality) => ({ type: 'sum', points, temporality, isMonotonic }) as MetricData,
  };
}

export function lastValueAggregation(isInt: boolean): Aggregation {
  return {
    create: () => new NumberAccumulator(isInt, false),
    toData: (points) => ({ type: 'gauge', points }) as MetricData,
  };
}

export class Distribution {
  count = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    this.count++;
    this.sum += value;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }
}

class HistogramAccumulator implements Accumulator {
  readonly #bounds: readonly number[];
  readonly #counts: number[];
  readonly #totals = new Distribution();

  constructor(bounds: readonly number[]) {
    this.#bounds = bounds;
    this.#counts = Array.from({ length: bounds.length + 1 }, () => 0);
  }

  record(value: number): number {
    this.#totals.add(value);
    let bucket = 0;
    while (bucket < this.#bounds.length && value > this.#bounds[bucket]!) bucket++;
    this.#counts[bucket]!++;
    return bucket;
  }

  toPoint(base: PointBase): DataPoint {
    const { count, sum, min, max } = this.#totals;
    return {
      ...base,
      count,
      sum,
      min,
      max,
      bucketCounts: [...this.#counts],
      explicitBounds: [...this.#bounds],
    };
  }
}

const DEFAULT_BOUNDS = [0, 5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000];

export function histogramAggregation(advised?: readonly number[]): Aggregation {
  const bounds = [...new Set<number>(Array.isArray(advised) ? advised : DEFAULT_BOUNDS)]
    .filter(Number.isFinite)
    .sort((left, right) => left - right);
  return {
    create: () => new HistogramAccumulator(bounds),
    toData: (points, temporality) => ({ type: 'histogram', points, temporality }) as MetricData,
  };
}
