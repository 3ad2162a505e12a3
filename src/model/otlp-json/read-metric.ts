import type {
  Buckets,
  DataPoint,
  Exemplar,
  ExponentialHistogramPoint,
  HistogramPoint,
  MetricData,
  MetricRecord,
  NumberPoint,
  SummaryPoint,
} from '../metric.ts';
import type { Origin } from '../origin.ts';
import { makeDouble, makeInt } from '../value.ts';
import type { Field } from './fields.ts';
import { readIds, readMap } from './read-value.ts';

const TEMPORALITIES = ['UNSPECIFIED', 'DELTA', 'CUMULATIVE'].map((name) => `AGGREGATION_TEMPORALITY_${name}`);

export function readMetric(field: Field, origin: Origin): MetricRecord {
  return {
    ...origin,
    name: field.get('name').string(),
    description: field.get('description').string(),
    unit: field.get('unit').string(),
    metadata: readMap(field.get('metadata')),
    data: readData(field),
  };
}

function readData(metric: Field): MetricData {
  const types = ['gauge', 'sum', 'histogram', 'exponentialHistogram', 'summary'] as const;
  const type = types.find((name) => metric.get(name).present);
  if (type === undefined) return { type: 'empty', points: [] };
  const data = metric.get(type);
  const points = data.get('dataPoints');
  const temporality = data.get('aggregationTemporality').enumeration(TEMPORALITIES);
  switch (type) {
    case 'gauge':
      return { type, points: points.list(readNumberPoint) };
    case 'sum': {
      const isMonotonic = data.get('isMonotonic').boolean();
      return { type, points: points.list(readNumberPoint), temporality, isMonotonic };
    }
    case 'histogram':
      return { type, points: points.list(readHistogramPoint), temporality };
    case 'exponentialHistogram':
      return { type, points: points.list(readExponentialPoint), temporality };
    case 'summary':
      return { type, points: points.list(readSummaryPoint) };
  }
}

function readBase(point: Field): Pick<DataPoint, 'attributes' | 'startTime' | 'time' | 'flags'> {
  return {
    attributes: readMap(point.get('attributes')),
    startTime: point.get('startTimeUnixNano').time(),
    time: point.get('timeUnixNano').time(),
    flags: point.get('flags').uint32(),
  };
}

function readNumber(point: Field): NumberPoint['value'] {
  if (point.get('asInt').present) return makeInt(point.get('asInt').integer('int64'));
  return point.get('asDouble').present ? makeDouble(point.get('asDouble').double()) : null;
}

function readExemplar(exemplar: Field): Exemplar {
  return {
    filteredAttributes: readMap(exemplar.get('filteredAttributes')),
    time: exemplar.get('timeUnixNano').time(),
    value: readNumber(exemplar),
    ...readIds(exemplar),
  };
}

function readNumberPoint(point: Field): NumberPoint {
  return {
    ...readBase(point),
    value: readNumber(point),
    exemplars: point.get('exemplars').list(readExemplar),
  };
}

function readDistribution(point: Field): Omit<HistogramPoint, 'bucketCounts' | 'explicitBounds'> {
  return {
    ...readBase(point),
    count: point.get('count').count(),
    sum: point.get('sum').optionalDouble(),
    min: point.get('min').optionalDouble(),
    max: point.get('max').optionalDouble(),
    exemplars: point.get('exemplars').list(readExemplar),
  };
}

function readHistogramPoint(point: Field): HistogramPoint {
  return {
    ...readDistribution(point),
    bucketCounts: point.get('bucketCounts').list((item) => item.count()),
    explicitBounds: point.get('explicitBounds').list((item) => item.double()),
  };
}

function readBuckets(buckets: Field): Buckets {
  return {
    offset: buckets.get('offset').int32(),
    bucketCounts: buckets.get('bucketCounts').list((item) => item.count()),
  };
}

function readExponentialPoint(point: Field): ExponentialHistogramPoint {
  return {
    ...readDistribution(point),
    scale: point.get('scale').int32(),
    zeroCount: point.get('zeroCount').count(),
    zeroThreshold: point.get('zeroThreshold').double(),
    positive: readBuckets(point.get('positive')),
    negative: readBuckets(point.get('negative')),
  };
}

function readSummaryPoint(point: Field): SummaryPoint {
  return {
    ...readBase(point),
    count: point.get('count').count(),
    sum: point.get('sum').double(),
    quantileValues: point
      .get('quantileValues')
      .list((item) => ({ quantile: item.get('quantile').double(), value: item.get('value').double() })),
  };
}
