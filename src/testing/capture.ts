import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { MetricData } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import type { Rules } from '../bootstrap/rules-in-code.ts';
import { toReadableLogRecord, toReadableSpan, toResourceMetrics } from '../export/readable/index.ts';
import { Harness } from './harness.ts';
import { Recording } from './recording.ts';

/** What would have been exported, in the forms that upstream's in-memory exporters give. */
export interface CapturedTelemetry {
  /** In the order in which they passed the rules. */
  spans(): ReadableSpan[];
  logs(): ReadableLogRecord[];
  /** Collects now. Counters and histograms hold what was measured since the last call or reset. */
  metrics(): Promise<MetricData[]>;
  /** Forgets everything so far, open spans included, and loads this capture's rules afresh. */
  reset(): void;
}

// The API keeps the first providers that it is given, and a test runner may load this module more than once.
const HARNESS = Symbol.for('@org/otel.testing');

/**
 * Records this process's telemetry in memory, after the environment's rules and `rules`, and exports nothing.
 * Each call starts afresh. Throws if a rule does not load.
 */
export function captureTelemetry(rules: Rules = {}): CapturedTelemetry {
  const first = new Recording(rules);
  const harness = ((globalThis as Record<symbol, Harness | undefined>)[HARNESS] ??= new Harness(first));
  harness.switchTo(first);
  return {
    spans: () => harness.recording.spans.map(toReadableSpan),
    logs: () => harness.recording.logs.map(toReadableLogRecord),
    async metrics() {
      await harness.collectMetrics();
      const resources = toResourceMetrics(harness.recording.metrics.splice(0));
      return resources.flatMap(({ scopeMetrics }) => scopeMetrics.flatMap(({ metrics }) => metrics));
    },
    reset: () => harness.switchTo(new Recording(rules)),
  };
}
