import { createRequire } from 'node:module';
import { batchOf } from '../config/exporters.ts';
import type { Config } from '../config/index.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { createExporters } from '../export/index.ts';
import { createPipeline, type Pipeline, type PipelineOptions } from '../pipeline/index.ts';
import type { DetectedResource } from '../resource/index.ts';
import type { StartOptions } from './options.ts';
import { awaitingResource } from './resource-gate.ts';

const require = createRequire(import.meta.url);

export interface DeliveryOptions {
  readonly config: Config;
  readonly options: StartOptions;
  readonly diagnostics: Diagnostics;
  readonly resource: DetectedResource;
  collectMetrics(): Promise<void>;
  collectMetricsSync?(): void;
  /** In place of `createPipeline`. */
  readonly makePipeline?: ((options: PipelineOptions) => Pipeline) | undefined;
}

/** Everything downstream of a finished record. */
export interface Delivery {
  readonly pipeline: Pipeline;
  flush(): Promise<void>;
  /** Whether the user's own processors or exporters are in use, which `flushSync` cannot wait for. */
  needsEventLoop(): boolean;
  flushOnEventLoop(): Promise<void>;
  flushSync(timeLeft?: number): void;
  shutdown(): Promise<void>;
}

export function createDelivery({
  config,
  options,
  diagnostics,
  resource,
  collectMetrics,
  makePipeline = createPipeline,
}: DeliveryOptions): Delivery {
  const { values } = config;
  const exporters = createExporters({
    diagnostics,
    spoolDir: values.OTEL_NODE_SPOOL_DIR,
    exitTimeout: values.OTEL_NODE_EXIT_TIMEOUT,
    collectMetrics,
  });
  const processors =
    options.spanProcessors?.length || options.logRecordProcessors?.length
      ? (require('./user-processors.lazy.ts') as typeof import('./user-processors.lazy.ts')).adaptProcessors(
          options,
          diagnostics.reporter,
        )
      : undefined;
  const own = {
    traces: options.spanExporters,
    logs: options.logRecordExporters,
    metrics: options.metricExporters,
  };
  const pipeline = awaitingResource(
    makePipeline({
      dropSpans: values.OTEL_NODE_DROP_SPANS,
      dropLogs: values.OTEL_NODE_DROP_LOGS,
      dropTraces: values.OTEL_NODE_DROP_TRACES,
      file: values.OTEL_NODE_PIPELINE_FILE,
      env: config.env,
      resource: resource.current,
      diagnostics,
      defaultDestinations: (signal) => config.exporters[signal],
      extraDestinations: (signal) =>
        (own[signal] ?? []).map((exporter) =>
          exporters.wrap(signal, exporter as never, batchOf(values, signal)),
        ),
      openExporter: (signal, settings) => exporters.open(signal, settings),
      observers: processors?.observers,
    }),
    resource,
  );
  return {
    pipeline,
    flush: () => pipeline.flush().then(processors?.flush),
    needsEventLoop: () => processors !== undefined || exporters.needsEventLoop(),
    async flushOnEventLoop() {
      pipeline.drain();
      await Promise.all([exporters.flushOnEventLoop(), processors?.flush()]);
    },
    flushSync(timeLeft) {
      pipeline.drain();
      exporters.flushSync(timeLeft);
      pipeline.settle();
    },
    shutdown: () => pipeline.shutdown().then(processors?.shutdown),
  };
}
