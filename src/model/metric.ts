import type { Origin } from './origin.ts';
import { cloneMap, type Double, type Int, type ValueMap } from './value.ts';

export const TEMPORALITY_DELTA = 1;
export const TEMPORALITY_CUMULATIVE = 2;

export interface MetricRecord extends Origin {
  name: string;
  description: string;
  unit: string;
  metadata: ValueMap;
  data: MetricData;
}

/** Each `type` is the name of that field in OTLP/JSON. */
export type MetricData =
  | { type: 'empty'; points: never[] }
  | { type: 'gauge'; points: NumberPoint[] }
  | { type: 'sum'; points: NumberPoint[]; temporality: number; isMonotonic: boolean }
  | { type: 'histogram'; points: HistogramPoint[]; temporality: number }
  | { type: 'exponentialHistogram'; points: ExponentialHistogramPoint[]; temporality: number }
  | { type: 'summary'; points: SummaryPoint[] };

export type DataPoint = NumberPoint | HistogramPoint | ExponentialHistogramPoint | SummaryPoint;

interface PointBase {
  attributes: ValueMap;
  startTime: bigint;
  time: bigint;
  flags: number;
}

export interface NumberPoint extends PointBase {
  value: Int | Double | null;
  exemplars: Exemplar[];
}

/** `sum`, `min` and `max` are always doubles, so they are plain numbers. */
interface Distribution extends PointBase {
  count: Int;
  sum: number | undefined;
  min: number | undefined;
  max: number | undefined;
  exemplars: Exemplar[];
}

export interface HistogramPoint extends Distribution {
  bucketCounts: Int[];
  explicitBounds: number[];
}

export interface ExponentialHistogramPoint extends Distribution {
  scale: number;
  zeroCount: Int;
  zeroThreshold: number;
  positive: Buckets;
  negative: Buckets;
}

export interface Buckets {
  offset: number;
  bucketCounts: Int[];
}

export interface SummaryPoint extends PointBase {
  count: Int;
  sum: number;
  quantileValues: { quantile: number; value: number }[];
}

export interface Exemplar {
  filteredAttributes: ValueMap;
  time: bigint;
  value: Int | Double | null;
  traceId: string;
  spanId: string;
}

export function clonePoint<Point extends DataPoint>(point: Point): Point {
  const copy: DataPoint = { ...point, attributes: cloneMap(point.attributes) };
  if ('exemplars' in copy) {
    copy.exemplars = copy.exemplars.map((exemplar) => ({
      ...exemplar,
      filteredAttributes: cloneMap(exemplar.filteredAttributes),
    }));
  }
  if ('bucketCounts' in copy) {
    copy.bucketCounts = [...copy.bucketCounts];
    copy.explicitBounds = [...copy.explicitBounds];
  } else if ('positive' in copy) {
    copy.positive = structuredClone(copy.positive);
    copy.negative = structuredClone(copy.negative);
  } else if ('quantileValues' in copy) {
    copy.quantileValues = structuredClone(copy.quantileValues);
  }
  return copy as Point;
}

export function cloneMetric(metric: MetricRecord): MetricRecord {
  const points = (metric.data.points as DataPoint[]).map(clonePoint);
  return { ...metric, metadata: cloneMap(metric.metadata), data: { ...metric.data, points } as MetricData };
}
