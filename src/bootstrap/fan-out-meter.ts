import type {
  BatchObservableCallback,
  Meter,
  MetricOptions,
  Observable,
  ObservableCallback,
} from '@opentelemetry/api';

type Measure = (...measurement: unknown[]) => void;
type Creator = Extract<keyof Meter, `create${string}`>;

const partsOf = new WeakMap<Observable, Observable[]>();
const batchCallbacksOf = new WeakMap<BatchObservableCallback, BatchObservableCallback[]>();

/** A meter that gives each measurement to all of `meters`. A callback runs once for each that collects. */
export function fanOutMeter(meters: readonly Meter[]): Meter {
  const synchronous =
    (create: Creator, method: 'add' | 'record') => (name: string, options?: MetricOptions) => {
      const parts = meters.map((meter) => meter[create](name, options) as unknown as Record<string, Measure>);
      const measure: Measure = (...measurement) => {
        for (const part of parts) part[method]!(...measurement);
      };
      return { [method]: measure } as never;
    };
  const observable = (create: Creator) => (name: string, options?: MetricOptions) => {
    const parts = meters.map((meter) => meter[create](name, options) as Observable);
    const whole = {
      addCallback: (callback: ObservableCallback) => parts.forEach((part) => part.addCallback(callback)),
      removeCallback: (callback: ObservableCallback) =>
        parts.forEach((part) => part.removeCallback(callback)),
    };
    partsOf.set(whole, parts);
    return whole;
  };
  const batch =
    (method: 'addBatchObservableCallback' | 'removeBatchObservableCallback') =>
    (callback: BatchObservableCallback, observables: Observable[]) => {
      if (!batchCallbacksOf.has(callback))
        batchCallbacksOf.set(
          callback,
          meters.map((_meter, index) => observingPart(callback, index)),
        );
      meters.forEach((meter, index) =>
        meter[method](
          batchCallbacksOf.get(callback)![index]!,
          observables.map((whole) => partOf(whole, index)),
        ),
      );
    };
  return {
    createCounter: synchronous('createCounter', 'add'),
    createUpDownCounter: synchronous('createUpDownCounter', 'add'),
    createHistogram: synchronous('createHistogram', 'record'),
    createGauge: synchronous('createGauge', 'record'),
    createObservableCounter: observable('createObservableCounter'),
    createObservableUpDownCounter: observable('createObservableUpDownCounter'),
    createObservableGauge: observable('createObservableGauge'),
    addBatchObservableCallback: batch('addBatchObservableCallback'),
    removeBatchObservableCallback: batch('removeBatchObservableCallback'),
  };
}

function partOf(whole: Observable, index: number): Observable {
  return partsOf.get(whole)?.[index] ?? whole;
}

function observingPart(callback: BatchObservableCallback, index: number): BatchObservableCallback {
  return (result) =>
    callback({
      observe: (whole, value, attributes) => result.observe(partOf(whole, index), value, attributes),
    });
}
