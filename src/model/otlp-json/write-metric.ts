import type { Buckets, DataPoint, Exemplar, MetricRecord, NumberPoint } from '../metric.ts';
import { isInt, toNumber } from '../value.ts';
import {
  doubleToJson,
  listToJson,
  mapToJson,
  nonZeroToJson,
  unsignedToJson,
  type Json,
} from './write-value.ts';

export function metricToJson({ name, description, unit, metadata, data }: MetricRecord): Json {
  const json: Json = { name, description: description || undefined, unit: unit || undefined };
  if (data.type !== 'empty') {
    json[data.type] = {
      dataPoints: listToJson<DataPoint>(data.points, pointToJson),
      aggregationTemporality: ('temporality' in data && data.temporality | 0) || undefined,
      isMonotonic: ('isMonotonic' in data && data.isMonotonic) || undefined,
    };
  }
  json.metadata = mapToJson(metadata);
  return json;
}

function pointToJson(point: DataPoint): Json {
  return {
    attributes: mapToJson(point.attributes),
    startTimeUnixNano: nonZeroToJson(point.startTime),
    timeUnixNano: nonZeroToJson(point.time),
    ...measurementToJson(point),
    exemplars: 'exemplars' in point ? listToJson(point.exemplars, exemplarToJson) : undefined,
    flags: point.flags >>> 0 || undefined,
  };
}

function measurementToJson(point: DataPoint): Json {
  if ('value' in point) return numberToJson(point.value);
  const totals = { count: nonZeroToJson(point.count), sum: doubleToJson(point.sum) };
  if ('quantileValues' in point) {
    const quantileValues = listToJson(point.quantileValues, ({ quantile, value }) => ({
      quantile: doubleToJson(quantile),
      value: doubleToJson(value),
    }));
    return { ...totals, quantileValues };
  }
  const distribution = { ...totals, min: doubleToJson(point.min), max: doubleToJson(point.max) };
  if ('bucketCounts' in point) {
    return {
      ...distribution,
      bucketCounts: listToJson(point.bucketCounts, unsignedToJson),
      explicitBounds: listToJson(point.explicitBounds, doubleToJson),
    };
  }
  return {
    ...distribution,
    scale: point.scale | 0 || undefined,
    zeroCount: nonZeroToJson(point.zeroCount),
    zeroThreshold: point.zeroThreshold === 0 ? undefined : doubleToJson(point.zeroThreshold),
    positive: bucketsToJson(point.positive),
    negative: bucketsToJson(point.negative),
  };
}

function numberToJson(value: NumberPoint['value']): Json {
  if (value === null) return {};
  return isInt(value) ? { asInt: String(value) } : { asDouble: doubleToJson(toNumber(value)) };
}

function bucketsToJson({ offset, bucketCounts }: Buckets): Json {
  return { offset: offset | 0 || undefined, bucketCounts: listToJson(bucketCounts, unsignedToJson) };
}

function exemplarToJson(exemplar: Exemplar): Json {
  return {
    filteredAttributes: mapToJson(exemplar.filteredAttributes),
    timeUnixNano: nonZeroToJson(exemplar.time),
    ...numberToJson(exemplar.value),
    traceId: exemplar.traceId || undefined,
    spanId: exemplar.spanId || undefined,
  };
}
