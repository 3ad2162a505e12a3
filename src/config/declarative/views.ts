import type { AggregationConfigModel, ViewConfigModel } from '@opentelemetry/configuration';
import {
  AggregationType,
  type AggregationOption,
  type InstrumentType,
  type ViewOptions,
} from '@opentelemetry/sdk-metrics';
import { keyFilter } from './patterns.ts';
import type { Reading } from './reading.ts';

const DEFAULT_BOUNDARIES = [0, 5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000];

export function readView(view: ViewConfigModel, reading: Reading): ViewOptions {
  const { selector, stream } = view;
  const selection = {
    instrumentName: selector.instrument_name || undefined,
    instrumentType: selector.instrument_type?.toUpperCase() as InstrumentType | undefined,
    instrumentUnit: selector.unit || undefined,
    meterName: selector.meter_name || undefined,
    meterVersion: selector.meter_version || undefined,
    meterSchemaUrl: selector.meter_schema_url || undefined,
  };
  if (!Object.values(selection).some(Boolean))
    reading.fail(
      reading.pathOf(selector),
      'it selects nothing. For every instrument, write instrument_name: "*"',
    );
  if (stream.name && (selection.instrumentName ?? '*').includes('*'))
    reading.fail(reading.pathOf(stream, 'name'), 'a new name needs an instrument_name without a wildcard');
  const keeps = stream.attribute_keys && keyFilter(stream.attribute_keys);
  return {
    ...selection,
    name: stream.name || undefined,
    description: stream.description || undefined,
    aggregation: stream.aggregation && readAggregation(stream.aggregation, reading),
    aggregationCardinalityLimit: stream.aggregation_cardinality_limit ?? undefined,
    attributesProcessors: keeps && [
      {
        process: (attributes) => Object.fromEntries(Object.entries(attributes).filter(([key]) => keeps(key))),
      },
    ],
  };
}

function readAggregation(model: AggregationConfigModel, reading: Reading): AggregationOption | undefined {
  return reading.choose<AggregationConfigModel, AggregationOption>(model, {
    default: () => ({ type: AggregationType.DEFAULT }),
    drop: () => ({ type: AggregationType.DROP }),
    sum: () => ({ type: AggregationType.SUM }),
    last_value: () => ({ type: AggregationType.LAST_VALUE }),
    explicit_bucket_histogram: ({ boundaries = DEFAULT_BOUNDARIES, record_min_max }) => ({
      type: AggregationType.EXPLICIT_BUCKET_HISTOGRAM,
      options: { boundaries: [...boundaries], recordMinMax: record_min_max ?? true },
    }),
    base2_exponential_bucket_histogram: ({ max_size, record_min_max }) => ({
      type: AggregationType.EXPONENTIAL_HISTOGRAM,
      options: { maxSize: max_size ?? undefined, recordMinMax: record_min_max ?? true },
    }),
  });
}
