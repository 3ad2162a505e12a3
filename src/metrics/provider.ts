import { messageOf } from '../diagnostics/printable.ts';
import type { MetricRecord } from '../model/metric.ts';
import { nowNanos } from '../tracing/clock.ts';
import { perScope } from '../tracing/scopes.ts';
import { LeanMeter } from './meter.ts';
import type { MetricSource, MetricsSettings } from './settings.ts';

/** Unlike upstream's, it can collect synchronously, keeps exemplars, and bounds cumulative series too. */
export function createMetricSource(settings: MetricsSettings): MetricSource {
  const meters: LeanMeter[] = [];
  /** Readings count only for the latest collection, and only until it is taken. */
  let round: { isOpen: boolean } | undefined;
  const fail = (error: unknown): void =>
    settings.reporter.warn(
      'metric-callback',
      `A callback of an observable metric failed: ${messageOf(error)}`,
    );

  function observe(): Promise<unknown>[] {
    if (round) round.isOpen = false;
    for (const meter of meters) meter.discardReadings();
    const own = (round = { isOpen: true });
    const pending: Promise<unknown>[] = [];
    for (const observation of meters.flatMap((meter) => [...meter.observations()])) {
      try {
        const result = observation(() => own.isOpen);
        if (result !== undefined) pending.push(Promise.resolve(result).catch(fail));
      } catch (error) {
        fail(error);
      }
    }
    return pending;
  }

  function take(): MetricRecord[] {
    round!.isOpen = false;
    const time = nowNanos();
    return meters.flatMap((meter) => [...meter.collect(settings.resource.current, time)]);
  }

  function observeAndWait(): Promise<void> {
    const pending = observe();
    return new Promise<void>((resolve) => {
      const timer = setTimeout(
        () => resolve(fail(`it took over ${settings.timeout} ms`)),
        settings.timeout,
      ).unref();
      void Promise.all(pending).then(() => resolve(clearTimeout(timer)));
    });
  }

  let latest: Promise<MetricRecord[]> = Promise.resolve([]);
  /** One round at a time, so that none discards the readings of another. */
  const inTurn = (finish: () => MetricRecord[]): Promise<MetricRecord[]> =>
    (latest = latest.then(observeAndWait, observeAndWait).then(finish));
  return {
    getMeter: perScope((scope) => meters[meters.push(new LeanMeter(scope, settings)) - 1]!),
    collect: () => inTurn(take),
    prepareForExit: () => inTurn(() => []),
    collectSync() {
      if (!round?.isOpen) observe();
      return take();
    },
  };
}
