import type { DataPoint, MetricData, MetricRecord } from '../../model/metric.ts';
import type { Frame } from '../runtime/frame.ts';
import {
  BOOL,
  type Codec,
  type Field,
  type Fields,
  INT32,
  propertiesOf,
  STRING,
  structure,
} from './field.ts';
import { mapField } from './map-field.ts';

const TYPES: Record<MetricData['type'], { number: number; symbol: string; points: string }> = {
  empty: { number: 0, symbol: 'NONE', points: '' },
  gauge: { number: 1, symbol: 'GAUGE', points: 'Number' },
  sum: { number: 2, symbol: 'SUM', points: 'Number' },
  histogram: { number: 3, symbol: 'HISTOGRAM', points: 'Histogram' },
  exponentialHistogram: { number: 4, symbol: 'EXPONENTIAL_HISTOGRAM', points: 'ExponentialHistogram' },
  summary: { number: 5, symbol: 'SUMMARY', points: 'Summary' },
};

export const metricEnums: Record<string, number> = {
  AGGREGATION_TEMPORALITY_UNSPECIFIED: 0,
  AGGREGATION_TEMPORALITY_DELTA: 1,
  AGGREGATION_TEMPORALITY_CUMULATIVE: 2,
  ...Object.fromEntries(
    Object.values(TYPES).map(({ symbol, number }) => [`METRIC_DATA_TYPE_${symbol}`, number]),
  ),
};

const metricOf = (frame: Frame): MetricRecord => frame.record as MetricRecord;
const property = propertiesOf(metricOf);

/** Where the type of metric has no such field it reads as nil, and a write of the right type is ignored. */
function dataField<Stored>(key: 'temporality' | 'isMonotonic', codec: Codec<Stored>): Field {
  const dataOf = (frame: Frame): Partial<Record<string, Stored>> => metricOf(frame).data as object;
  return {
    get: (frame) => (key in dataOf(frame) ? codec.read(dataOf(frame)[key]!) : null),
    set(frame, value) {
      const stored = codec.write(value);
      if (key in dataOf(frame)) dataOf(frame)[key] = stored;
    },
  };
}

function pointsCodec({ type }: MetricData): Codec<DataPoint[]> {
  return structure(`pmetric.${TYPES[type].points}DataPointSlice`);
}

export const metricFields: Fields = {
  name: { ...property('name', STRING), get: (frame) => metricOf(frame).name },
  description: property('description', STRING),
  unit: property('unit', STRING),
  metadata: mapField(
    (frame) => metricOf(frame).metadata,
    (frame, map) => (metricOf(frame).metadata = map),
  ),
  // The Collector accepts any write to the type, and ignores it.
  type: { get: (frame) => TYPES[metricOf(frame).data.type].number, set: () => {} },
  aggregation_temporality: dataField('temporality', INT32),
  is_monotonic: dataField('isMonotonic', BOOL),
  data_points: {
    get(frame) {
      const { data } = metricOf(frame);
      return data.type === 'empty' ? null : pointsCodec(data).read(data.points);
    },
    set(frame, value) {
      const { data } = metricOf(frame);
      if (data.type !== 'empty') (data as { points: DataPoint[] }).points = pointsCodec(data).write(value);
    },
  },
};
