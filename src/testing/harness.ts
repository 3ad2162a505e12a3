import type { DeliveryOptions, Delivery } from '../bootstrap/delivery.ts';
import { launchSdk } from '../bootstrap/sdk.ts';
import { runningSdk, setRunningSdk } from '../bootstrap/shared-state.ts';
import { statsOf } from '../bootstrap/stats.ts';
import { readEnvironment } from '../config/environment.ts';
import { readConfig } from '../config/index.ts';
import { MAX_INT32 } from '../config/variables/types.ts';
import { createDiagnostics } from '../diagnostics/diagnostics.ts';
import type { Pipeline } from '../pipeline/index.ts';
import { attachBaggage } from '../pipeline/request.ts';
import type { Recording } from './recording.ts';

/** What keeps a test repeatable and off the network, whatever its environment says. */
const FIXED_VARIABLES = {
  OTEL_TRACES_SAMPLER: undefined,
  OTEL_NODE_RESOURCE_DETECTORS: 'env',
  OTEL_NODE_ENV_CARRIER: 'none',
  OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'false',
  OTEL_METRICS_EXPORTER: 'none',
  OTEL_METRIC_EXPORT_INTERVAL: String(MAX_INT32),
  OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'delta',
  OTEL_NODE_DISABLED_GUARDS: 'watchdog',
};
const NO_PROCESS_METRICS = { 'runtime-node': { enabled: false }, 'host-metrics': { enabled: false } };

/** The real SDK, started once, whose records go to whichever recording is current. */
export class Harness {
  recording: Recording;
  #sdk!: DeliveryOptions;

  constructor(first: Recording) {
    if (runningSdk())
      throw new Error(
        'Telemetry is running already, and exports. Call captureTelemetry() before start(), and run tests without the preload.',
      );
    this.recording = first;
    const config = { ...readConfig({ ...readEnvironment(), ...FIXED_VARIABLES }), errors: [] };
    const diagnostics = createDiagnostics();
    const sdk = launchSdk(
      config,
      { instrumentationOptions: NO_PROCESS_METRICS },
      diagnostics,
      ({ warnings }) => warnings.forEach((warning) => diagnostics.reporter.report(warning)),
      (options) => this.#deliver(options),
    );
    // The app's own start() and shutdown() must not end the capture for later tests.
    setRunningSdk({
      ...sdk,
      shutdown: sdk.flush,
      warn() {},
      stats: () => statsOf(this.recording.diagnostics.ledger, sdk.stats().guards),
    });
  }

  collectMetrics(): Promise<void> {
    return this.#sdk.collectMetrics();
  }

  switchTo(next: Recording): void {
    if (next === this.recording) return;
    this.#sdk.collectMetricsSync?.();
    void this.recording.engine.shutdown();
    this.recording = next;
  }

  #deliver(options: DeliveryOptions): Delivery {
    this.#sdk = options;
    const drain = (): void => this.recording.engine.drain();
    const flush = (): Promise<void> => this.recording.engine.flush();
    const pipeline: Pipeline = {
      errors: [],
      exports: () => true,
      spanStarted: (traceId, spanId, parentId) => {
        this.recording.openSpanIds.add(spanId);
        this.recording.engine.spanStarted(traceId, spanId, parentId);
      },
      consumeSpan: (span, baggage) => {
        if (baggage) attachBaggage(span, baggage);
        if (this.recording.openSpanIds.delete(span.spanId)) this.recording.engine.consumeSpan(span);
      },
      consumeLog: (log, baggage) => {
        if (baggage) attachBaggage(log, baggage);
        this.recording.engine.consumeLog(log);
      },
      consumeMetrics: (metrics) => this.recording.engine.consumeMetrics(metrics),
      drain,
      settle() {},
      flush,
      shutdown: flush,
    };
    return {
      pipeline,
      flush,
      shutdown: flush,
      flushOnEventLoop: flush,
      flushSync: drain,
      needsEventLoop: () => false,
    };
  }
}
