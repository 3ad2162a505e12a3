import type { Context, MeterProvider } from '@opentelemetry/api';
import type { InstrumentType } from '@opentelemetry/sdk-metrics';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { MetricRecord } from '../model/metric.ts';
import type { Resource } from '../model/origin.ts';

export type InstrumentKind = `${InstrumentType}`;
export type TemporalityPreference = 'cumulative' | 'delta' | 'lowmemory';

export interface MetricsSettings {
  readonly temporality: TemporalityPreference;
  readonly exponentialHistograms: boolean;
  readonly exemplars: 'always_on' | 'always_off' | 'trace_based';
  /** For the app's observable callbacks, in milliseconds. */
  readonly timeout: number;
  readonly resource: { readonly current: Resource };
  readonly reporter: Reporter;
  activeContext(): Context;
}

export interface MetricSource extends MeterProvider {
  collect(): Promise<MetricRecord[]>;
  /** Awaits the callbacks while that is still possible. Gives what `collectSync` could not pick up afterwards. */
  prepareForExit(): Promise<MetricRecord[]>;
  /** For the exit, where nothing can be awaited. */
  collectSync(): MetricRecord[];
}

const DELTA_KINDS: Record<TemporalityPreference, readonly InstrumentKind[]> = {
  cumulative: [],
  delta: ['COUNTER', 'OBSERVABLE_COUNTER', 'HISTOGRAM', 'GAUGE', 'OBSERVABLE_GAUGE'],
  lowmemory: ['COUNTER', 'HISTOGRAM'],
};

export function prefersDelta(preference: TemporalityPreference, kind: InstrumentKind): boolean {
  return DELTA_KINDS[preference].includes(kind);
}
