import type { Attributes, Context, SpanContext } from '@opentelemetry/api';
import { isContext } from '../context/lean-context.ts';
import { monotonicNow } from '../context/monotonic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import {
  TEMPORALITY_DELTA,
  type DataPoint,
  type Exemplar,
  type MetricData,
  type NumberPoint,
} from '../model/metric.ts';
import { cloneMap, toNumber, type ValueMap } from '../model/value.ts';
import { clockAt, nowNanos } from '../tracing/clock.ts';
import { spanContextIn } from '../tracing/span-context.ts';
import { numberValue, type Accumulator, type Aggregation } from './aggregations.ts';
import { CARDINALITY_LIMIT, SeriesTable } from './series-table.ts';

export interface StreamOptions {
  readonly name: string;
  readonly aggregation: Aggregation;
  readonly temporality: number;
  readonly isInt: boolean;
  /** Its values are whole readings, taken afresh at each collection. */
  readonly isObserved: boolean;
  readonly exemplars: 'always_on' | 'always_off' | 'trace_based';
  readonly reporter: Reporter;
  activeContext(): Context;
}

interface Series {
  readonly attributes: ValueMap;
  readonly accumulator: Accumulator;
  readonly startTime: bigint;
  /** The latest measurement of each bucket. */
  samples: ({ value: number; at: number; span: SpanContext | undefined } | undefined)[];
}

/** The measurements of one instrument between collections. */
export class Stream {
  readonly #options: StreamOptions;
  readonly #createdAt = nowNanos();
  #table: SeriesTable<Series>;
  #lastCollection: bigint | undefined;
  /** For the deltas of an observed sum: each series' previous reading. */
  #readings = new Map<string, number>();

  constructor(options: StreamOptions) {
    this.#options = options;
    this.#table = this.#newTable();
  }

  record(value: number, attributes?: Attributes, context?: Context): void {
    const series = this.#table.find(attributes);
    const slot = series.accumulator.record(value);
    const { exemplars, isObserved, activeContext } = this.#options;
    if (exemplars === 'always_off' || isObserved) return;
    const span = spanContextIn(isContext(context) ? context : activeContext());
    if (exemplars === 'always_on' || (span && span.traceFlags & 1))
      series.samples[slot] = { value, at: monotonicNow(), span };
  }

  clear(): void {
    this.#table = this.#newTable();
  }

  collect(time: bigint): MetricData | undefined {
    const { aggregation, temporality, isObserved } = this.#options;
    const isDelta = temporality === TEMPORALITY_DELTA;
    const { bySet } = this.#table;
    if (isDelta || isObserved) this.clear();
    const since = isDelta ? this.#lastCollection : undefined;
    this.#lastCollection = time;
    const points = Array.from(bySet.values(), (series) =>
      series.accumulator.toPoint({
        attributes: cloneMap(series.attributes),
        startTime: since ?? series.startTime,
        time,
        flags: 0,
        exemplars: this.#takeExemplars(series),
      }),
    );
    if (points.length === 0) return undefined;
    const data = aggregation.toData(points, temporality);
    if (isDelta && isObserved && data.type === 'sum') this.#subtractPrevious([...bySet.keys()], points);
    return data;
  }

  #subtractPrevious(keys: string[], points: DataPoint[]): void {
    const readings = this.#readings.size > CARDINALITY_LIMIT ? new Map<string, number>() : this.#readings;
    (points as NumberPoint[]).forEach((point, index) => {
      const reading = toNumber(point.value!);
      const previous = this.#readings.get(keys[index]!) ?? 0;
      readings.set(keys[index]!, reading);
      // Only counters have deltas, and a counter that fell has been reset.
      point.value = numberValue(reading < previous ? reading : reading - previous, this.#options.isInt);
    });
    this.#readings = readings;
  }

  #takeExemplars(series: Series): Exemplar[] {
    const { samples } = series;
    series.samples = [];
    const clock = clockAt(monotonicNow());
    return samples
      .filter((sample) => sample !== undefined)
      .map(({ value, at, span }) => ({
        filteredAttributes: new Map(),
        time: clock.nanosAt(at),
        value: numberValue(value, this.#options.isInt),
        traceId: span?.traceId ?? '',
        spanId: span?.spanId ?? '',
      }));
  }

  #newTable(): SeriesTable<Series> {
    const { aggregation, isObserved, name, reporter } = this.#options;
    return new SeriesTable<Series>(
      (attributes) => ({
        attributes,
        accumulator: aggregation.create(),
        startTime: isObserved ? this.#createdAt : nowNanos(),
        samples: [],
      }),
      () =>
        reporter.warn(
          `cardinality ${name}`,
          `The metric "${name}" has ${CARDINALITY_LIMIT} attribute sets; further ones are summed under otel.metric.overflow.`,
        ),
    );
  }
}
