import { ValueType } from '@opentelemetry/api';
import type { MetricData as UpstreamMetric, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { groupByOrigin } from '../../model/group.ts';
import { TEMPORALITY_DELTA, type Buckets, type DataPoint, type MetricRecord } from '../../model/metric.ts';
import { hrTimeFromNanos } from '../../model/time.ts';
import { isInt, toNumber } from '../../model/value.ts';
import { toAttributes, toUpstreamResource, toUpstreamScope } from './common.ts';

// The values of upstream's DataPointType and AggregationTemporality, so that its SDK need not load.
const POINT_TYPES = { histogram: 0, exponentialHistogram: 1, gauge: 2, sum: 3 };
const [DELTA, CUMULATIVE] = [0, 1];

/** Upstream has no form for a summary. */
export function hasUpstreamForm(metric: MetricRecord): boolean {
  return metric.data.type in POINT_TYPES;
}

/** One for each resource. Leaves out what has no upstream form, and exemplars. */
export function toResourceMetrics(records: readonly MetricRecord[]): ResourceMetrics[] {
  return Array.from(groupByOrigin(records.filter(hasUpstreamForm)), ([resource, scopes]) => ({
    resource: toUpstreamResource(resource),
    scopeMetrics: Array.from(scopes, ([scope, metrics]) => ({
      scope: toUpstreamScope(scope),
      metrics: metrics.map(toUpstreamMetric),
    })),
  }));
}

function toUpstreamMetric({ name, description, unit, data }: MetricRecord): UpstreamMetric {
  const points: DataPoint[] = data.points;
  const allInts = points.every((point) => 'value' in point && isInt(point.value));
  return {
    descriptor: { name, description, unit, valueType: allInts ? ValueType.INT : ValueType.DOUBLE },
    aggregationTemporality:
      'temporality' in data && data.temporality === TEMPORALITY_DELTA ? DELTA : CUMULATIVE,
    dataPointType: POINT_TYPES[data.type as keyof typeof POINT_TYPES],
    ...(data.type === 'sum' && { isMonotonic: data.isMonotonic }),
    dataPoints: points.map((point) => ({
      attributes: toAttributes(point.attributes),
      startTime: hrTimeFromNanos(point.startTime),
      endTime: hrTimeFromNanos(point.time),
      value: valueOf(point),
    })),
  } as UpstreamMetric;
}

function valueOf(point: DataPoint): unknown {
  if ('value' in point) return toNumber(point.value ?? NaN);
  if ('quantileValues' in point) return undefined;
  const totals = { count: Number(point.count), sum: point.sum, min: point.min, max: point.max };
  if ('bucketCounts' in point) {
    return {
      ...totals,
      buckets: { boundaries: [...point.explicitBounds], counts: point.bucketCounts.map(Number) },
    };
  }
  const [positive, negative] = [point.positive, point.negative].map(toUpstreamBuckets);
  return { ...totals, scale: point.scale, zeroCount: Number(point.zeroCount), positive, negative };
}

function toUpstreamBuckets({ offset, bucketCounts }: Buckets): { offset: number; bucketCounts: number[] } {
  return { offset, bucketCounts: bucketCounts.map(Number) };
}
