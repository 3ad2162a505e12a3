import { ValueType } from '@opentelemetry/api';
import type {
  Attributes,
  BatchObservableCallback,
  Meter,
  MetricOptions,
  Observable,
} from '@opentelemetry/api';
import { TEMPORALITY_CUMULATIVE, TEMPORALITY_DELTA, type MetricRecord } from '../model/metric.ts';
import type { Resource, Scope } from '../model/origin.ts';
import { textOf } from '../tracing/span.ts';
import {
  histogramAggregation,
  lastValueAggregation,
  sumAggregation,
  type Aggregation,
} from './aggregations.ts';
import { exponentialAggregation } from './exponential.ts';
import { Instrument, ObservableInstrument } from './instruments.ts';
import type { InstrumentKind, MetricsSettings } from './settings.ts';
import { prefersDelta } from './settings.ts';
import { Stream } from './stream.ts';

interface Entry {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  readonly instrument: Instrument;
}

/** Calls one of the app's callbacks. Its readings count only while `isOpen()`. */
export type Observation = (isOpen: () => boolean) => unknown;

export class LeanMeter implements Meter {
  readonly #scope: Scope;
  readonly #settings: MetricsSettings;
  readonly #entries = new Map<string, Entry>();
  #batches: { callback: BatchObservableCallback; observables: Set<Observable> }[] = [];

  constructor(scope: Scope, settings: MetricsSettings) {
    this.#scope = scope;
    this.#settings = settings;
  }

  createCounter(name: string, options?: MetricOptions): Instrument {
    return this.#instrument('COUNTER', name, options);
  }

  createUpDownCounter(name: string, options?: MetricOptions): Instrument {
    return this.#instrument('UP_DOWN_COUNTER', name, options);
  }

  createHistogram(name: string, options?: MetricOptions): Instrument {
    return this.#instrument('HISTOGRAM', name, options);
  }

  createGauge(name: string, options?: MetricOptions): Instrument {
    return this.#instrument('GAUGE', name, options);
  }

  createObservableCounter(name: string, options?: MetricOptions): Observable {
    return this.#instrument('OBSERVABLE_COUNTER', name, options) as ObservableInstrument;
  }

  createObservableUpDownCounter(name: string, options?: MetricOptions): Observable {
    return this.#instrument('OBSERVABLE_UP_DOWN_COUNTER', name, options) as ObservableInstrument;
  }

  createObservableGauge(name: string, options?: MetricOptions): Observable {
    return this.#instrument('OBSERVABLE_GAUGE', name, options) as ObservableInstrument;
  }

  addBatchObservableCallback(callback: BatchObservableCallback, observables: Observable[]): void {
    if (!Array.isArray(observables)) {
      return this.#settings.reporter.warn(
        'metric-batch',
        'addBatchObservableCallback was given no list of instruments, so its callback is never called.',
      );
    }
    this.removeBatchObservableCallback(callback, observables);
    this.#batches.push({ callback, observables: new Set(observables) });
  }

  removeBatchObservableCallback(callback: BatchObservableCallback, observables: Observable[]): void {
    if (!Array.isArray(observables)) return;
    const isSameSet = (set: Set<Observable>): boolean =>
      set.size === new Set(observables).size && observables.every((observable) => set.has(observable));
    this.#batches = this.#batches.filter(
      (batch) => batch.callback !== callback || !isSameSet(batch.observables),
    );
  }

  *observations(): Generator<Observation> {
    for (const { instrument } of this.#entries.values()) {
      if (!(instrument instanceof ObservableInstrument)) continue;
      for (const callback of instrument.callbacks) {
        yield (isOpen) =>
          callback({
            observe: (value, attributes) => void (isOpen() && instrument.record(value, attributes)),
          });
      }
    }
    for (const { callback, observables } of this.#batches) {
      yield (isOpen) =>
        callback({
          observe(target: Observable, value: number, attributes?: Attributes): void {
            if (isOpen() && observables.has(target) && target instanceof ObservableInstrument)
              target.record(value, attributes);
          },
        });
    }
  }

  discardReadings(): void {
    for (const { instrument } of this.#entries.values())
      if (instrument instanceof ObservableInstrument) instrument.stream.clear();
  }

  *collect(resource: Resource, time: bigint): Generator<MetricRecord> {
    for (const { name, description, unit, instrument } of this.#entries.values()) {
      const data = instrument.stream.collect(time);
      if (data) yield { resource, scope: this.#scope, name, description, unit, metadata: new Map(), data };
    }
  }

  #instrument(kind: InstrumentKind, givenName: string, options: MetricOptions | undefined): Instrument {
    const [name, unit] = [textOf(givenName), textOf(options?.unit ?? '')];
    const isInt = options?.valueType === ValueType.INT;
    // Names ignore case, and the same instrument asked for twice is one metric.
    const key = `${kind} ${isInt} ${unit} ${name.toLowerCase()}`;
    const existing = this.#entries.get(key);
    if (existing) return existing.instrument;

    const { temporality, exemplars, reporter, activeContext } = this.#settings;
    const isObserved = kind.startsWith('OBSERVABLE');
    const stream = new Stream({
      name,
      aggregation: this.#aggregation(kind, isInt, options),
      temporality: prefersDelta(temporality, kind) ? TEMPORALITY_DELTA : TEMPORALITY_CUMULATIVE,
      isInt,
      isObserved,
      exemplars,
      reporter,
      activeContext,
    });
    const allowsNegative = kind.endsWith('GAUGE') || kind.endsWith('UP_DOWN_COUNTER');
    const instrument = new (isObserved ? ObservableInstrument : Instrument)(
      name,
      stream,
      isInt,
      allowsNegative,
    );
    this.#entries.set(key, { name, unit, description: textOf(options?.description ?? ''), instrument });
    return instrument;
  }

  #aggregation(kind: InstrumentKind, isInt: boolean, options: MetricOptions | undefined): Aggregation {
    if (kind.endsWith('GAUGE')) return lastValueAggregation(isInt);
    if (kind !== 'HISTOGRAM') return sumAggregation(isInt, !kind.endsWith('UP_DOWN_COUNTER'));
    return this.#settings.exponentialHistograms
      ? exponentialAggregation
      : histogramAggregation(options?.advice?.explicitBucketBoundaries);
  }
}
