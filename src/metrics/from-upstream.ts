import { ValueType } from '@opentelemetry/api';
import {
  AggregationTemporality,
  DataPointType,
  type MetricData as UpstreamMetric,
  type ScopeMetrics,
} from '@opentelemetry/sdk-metrics';
import { mapFromJs } from '../model/js-value.ts';
import {
  TEMPORALITY_CUMULATIVE,
  TEMPORALITY_DELTA,
  type MetricData,
  type MetricRecord,
} from '../model/metric.ts';
import type { Resource } from '../model/origin.ts';
import { nanosFromHrTime } from '../model/time.ts';
import { scopeFromUpstream } from '../tracing/from-upstream.ts';
import { numberValue, type PointBase } from './aggregations.ts';

export function metricsFromUpstream(scopes: readonly ScopeMetrics[], resource: Resource): MetricRecord[] {
  return scopes.flatMap(({ scope, metrics }) =>
    metrics.map((metric) => {
      const { name, description, unit } = metric.descriptor;
      return {
        resource,
        scope: scopeFromUpstream(scope),
        name,
        description,
        unit,
        metadata: new Map(),
        data: dataOf(metric),
      };
    }),
  );
}

function baseOf(point: UpstreamMetric['dataPoints'][number]): PointBase {
  const [startTime, time] = [nanosFromHrTime(point.startTime), nanosFromHrTime(point.endTime)];
  return { attributes: mapFromJs(point.attributes), startTime, time, flags: 0, exemplars: [] };
}

function dataOf(metric: UpstreamMetric): MetricData {
  const temporality =
    metric.aggregationTemporality === AggregationTemporality.DELTA
      ? TEMPORALITY_DELTA
      : TEMPORALITY_CUMULATIVE;
  if (metric.dataPointType === DataPointType.HISTOGRAM) {
    const points = metric.dataPoints.map((point) => {
      const { count, sum, min, max, buckets } = point.value;
      return {
        ...baseOf(point),
        count,
        sum,
        min,
        max,
        bucketCounts: [...buckets.counts],
        explicitBounds: [...buckets.boundaries],
      };
    });
    return { type: 'histogram', temporality, points };
  }
  if (metric.dataPointType === DataPointType.EXPONENTIAL_HISTOGRAM) {
    const points = metric.dataPoints.map((point) => {
      const { count, sum, min, max, scale, zeroCount, positive, negative } = structuredClone(point.value);
      return {
        ...baseOf(point),
        count,
        sum,
        min,
        max,
        scale,
        zeroCount,
        zeroThreshold: 0,
        positive,
        negative,
      };
    });
    return { type: 'exponentialHistogram', temporality, points };
  }
  const isInt = metric.descriptor.valueType === ValueType.INT;
  const points = metric.dataPoints.map((point) => ({
    ...baseOf(point),
    value: numberValue(point.value, isInt),
  }));
  return metric.dataPointType === DataPointType.SUM
    ? { type: 'sum', temporality, isMonotonic: metric.isMonotonic, points }
    : { type: 'gauge', points };
}
