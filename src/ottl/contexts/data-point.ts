import type { Buckets, DataPoint, Exemplar, NumberPoint } from '../../model/metric.ts';
import { type Int, isDouble, isInt, makeDouble } from '../../model/value.ts';
import { asDouble, asInt, wrongType } from '../runtime/coerce.ts';
import type { Frame } from '../runtime/frame.ts';
import { type OttlValue, rawList } from '../runtime/values.ts';
import {
  type Codec,
  DOUBLE,
  type Fields,
  idFields,
  INT32,
  propertiesOf,
  structure,
  TIME,
  UINT32,
  UINT64,
  UNIX_NANO,
} from './field.ts';
import { mapField } from './map-field.ts';
import { metricEnums } from './metric.ts';

export const dataPointEnums: Record<string, number> = {
  FLAG_NONE: 0,
  FLAG_NO_RECORDED_VALUE: 1,
  ...metricEnums,
};

// A point holds an int or a double. The other one reads as zero.
const INT_VALUE: Codec<NumberPoint['value']> = {
  read: (stored) => (isInt(stored) ? stored : 0),
  write: asInt,
};
const DOUBLE_VALUE: Codec<NumberPoint['value']> = {
  read: (stored) => (isDouble(stored) ? stored : makeDouble(0)),
  write: (value) => makeDouble(asDouble(value)),
};

function itemsOf(value: OttlValue): OttlValue[] {
  return value === null ? [] : Array.isArray(value) ? value : wrongType('a list', value);
}

const COUNTS: Codec<Int[]> = {
  read: (counts) => rawList([...counts], '[]uint64'),
  write: (value) => itemsOf(value).map((count) => UINT64.write(count)),
};
const BOUNDS: Codec<number[]> = {
  read: (bounds) => rawList(bounds.map(makeDouble), '[]float64'),
  write: (value) => itemsOf(value).map(asDouble),
};
const BUCKETS = structure<Buckets>('pmetric.ExponentialHistogramDataPointBuckets', structuredClone);

type PointWith<Key extends string> = Extract<DataPoint, Record<Key, unknown>>;

/** The point, if its type has that property. */
function pointWith<Key extends string>(key: Key): (frame: Frame) => PointWith<Key> | undefined {
  return ({ point }) => (key in point! ? (point as PointWith<Key>) : undefined);
}

const property = propertiesOf((frame) => frame.point);
const numberProperty = propertiesOf(pointWith('value'));
const statisticProperty = propertiesOf(pointWith('count'));
const histogramProperty = propertiesOf(pointWith('explicitBounds'));
const exponentialOf = pointWith('scale');
const exponentialProperty = propertiesOf(exponentialOf);

function bucketFields(side: 'positive' | 'negative'): Fields {
  const bucketsProperty = propertiesOf((frame) => exponentialOf(frame)?.[side]);
  return {
    [side]: exponentialProperty(side, BUCKETS),
    [`${side}.offset`]: bucketsProperty('offset', INT32),
    [`${side}.bucket_counts`]: bucketsProperty('bucketCounts', COUNTS),
  };
}

export const dataPointFields: Fields = {
  attributes: mapField(
    (frame) => frame.point!.attributes,
    (frame, map) => (frame.point!.attributes = map),
  ),
  time: property('time', TIME),
  start_time: property('startTime', TIME),
  time_unix_nano: property('time', UNIX_NANO),
  start_time_unix_nano: property('startTime', UNIX_NANO),
  flags: property('flags', UINT32),
  value_int: numberProperty('value', INT_VALUE),
  value_double: numberProperty('value', DOUBLE_VALUE),
  exemplars: propertiesOf(pointWith('exemplars'))(
    'exemplars',
    structure<Exemplar[]>('pmetric.ExemplarSlice'),
  ),
  count: statisticProperty('count', UINT64),
  sum: statisticProperty('sum', DOUBLE),
  bucket_counts: histogramProperty('bucketCounts', COUNTS),
  explicit_bounds: histogramProperty('explicitBounds', BOUNDS),
  scale: exponentialProperty('scale', INT32),
  zero_count: exponentialProperty('zeroCount', UINT64),
  ...bucketFields('positive'),
  ...bucketFields('negative'),
  quantile_values: propertiesOf(pointWith('quantileValues'))(
    'quantileValues',
    structure('pmetric.SummaryDataPointValueAtQuantileSlice'),
  ),
};

const exemplarProperty = propertiesOf((frame) => frame.exemplar);

export const exemplarFields: Fields = {
  filtered_attributes: mapField(
    (frame) => frame.exemplar!.filteredAttributes,
    (frame, map) => (frame.exemplar!.filteredAttributes = map),
  ),
  time: exemplarProperty('time', TIME),
  time_unix_nano: exemplarProperty('time', UNIX_NANO),
  int_value: exemplarProperty('value', INT_VALUE),
  double_value: exemplarProperty('value', DOUBLE_VALUE),
  ...idFields('trace_id', 'pcommon.TraceID', (codec) => exemplarProperty('traceId', codec)),
  ...idFields('span_id', 'pcommon.SpanID', (codec) => exemplarProperty('spanId', codec)),
};
