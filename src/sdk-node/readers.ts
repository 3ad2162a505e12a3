import { resourceFromAttributes } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  AggregationType,
  PeriodicExportingMetricReader,
  type IMetricReader,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { forOneReader } from '../bootstrap/reader-destination.ts';
import type { Config } from '../config/index.ts';
import { toResourceMetrics } from '../export/readable/index.ts';
import { metricsFromUpstream } from '../metrics/from-upstream.ts';
import { prefersDelta } from '../metrics/settings.ts';
import type { MetricRecord } from '../model/metric.ts';
import type { Pipeline, PipelineOptions } from '../pipeline/index.ts';
import type { LearnedResource } from './resource.ts';

/** Puts the rules between each reader and all that it collects, from its own further producers too. */
export class RuledReaders {
  readonly readers: IMetricReader[];
  readonly #areOwn: boolean;
  readonly #closing: Promise<unknown>[] = [];
  /** The collection that is passing the rules, which they do synchronously. */
  #pass: { readonly isFirstReader: boolean; readonly survivors: MetricRecord[] } | undefined;

  constructor(given: readonly IMetricReader[] | undefined, config: Config) {
    this.#areOwn = given === undefined;
    this.readers = given ? [...given] : [collectingReader(config)];
  }

  adjustPipeline(options: PipelineOptions): PipelineOptions {
    if (this.#areOwn) return options;
    const account = options.diagnostics.ledger.metrics;
    return {
      ...options,
      observers: {
        ...options.observers,
        metrics: (records) => records.forEach((record) => this.#pass?.survivors.push(record)),
      },
      openExporter: (signal, settings) => {
        const destination = options.openExporter(signal, settings);
        if (signal !== 'metrics') return destination;
        return forOneReader(
          destination,
          () => this.#pass?.isFirstReader === true,
          (points) => (account.delivered += points),
        );
      },
    };
  }

  connect(pipeline: Pipeline, resource: LearnedResource): void {
    if (this.#areOwn && !pipeline.exports('metrics')) this.readers.length = 0;
    this.readers.forEach((reader, index) => {
      const collect = reader.collect.bind(reader);
      const shutdown = reader.shutdown.bind(reader);
      // A reader calls its own `collect`, so a wrapper around it would be passed by.
      reader.collect = async (options) => {
        const { resourceMetrics, errors } = await collect(options);
        resource.learn(resourceMetrics.resource);
        await resource.pending;
        const pass = (this.#pass = { isFirstReader: index === 0, survivors: [] });
        pipeline.consumeMetrics(metricsFromUpstream(resourceMetrics.scopeMetrics, resource.current));
        this.#pass = undefined;
        return { resourceMetrics: asOneResource(pass.survivors), errors };
      };
      reader.shutdown = (options) => {
        const closed = shutdown(options);
        this.#closing.push(closed.catch(() => {}));
        return closed;
      };
    });
  }

  async flush(): Promise<void> {
    await Promise.all(
      this.#closing.length > 0 ? this.#closing : this.readers.map((reader) => reader.forceFlush()),
    );
  }
}

/** A reader has room for one resource. The original one may hold what a rule has removed. */
function asOneResource(records: readonly MetricRecord[]): ResourceMetrics {
  const parts = toResourceMetrics(records);
  return {
    resource: parts[0]?.resource ?? resourceFromAttributes({}),
    scopeMetrics: parts.flatMap((part) => part.scopeMetrics),
  };
}

/** It only keeps time: what it collects goes into the pipeline, and on to our own exporters. */
function collectingReader({ values, exporters }: Config): IMetricReader {
  const { OTEL_METRIC_EXPORT_INTERVAL: interval, OTEL_METRIC_EXPORT_TIMEOUT: timeout } = values;
  const isPushed = !exporters.metrics.some(({ type }) => type === 'prometheus');
  const isExponential =
    isPushed &&
    values.OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION !== 'explicit_bucket_histogram';
  return new PeriodicExportingMetricReader({
    exportIntervalMillis: interval,
    exportTimeoutMillis: Math.min(interval, timeout),
    exporter: {
      export: (_metrics, done) => done({ code: 0 }),
      forceFlush: async () => {},
      shutdown: async () => {},
      selectAggregationTemporality: (kind) =>
        isPushed && prefersDelta(values.OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE, kind)
          ? AggregationTemporality.DELTA
          : AggregationTemporality.CUMULATIVE,
      selectAggregation: (kind) => ({
        type:
          isExponential && kind === 'HISTOGRAM'
            ? AggregationType.EXPONENTIAL_HISTOGRAM
            : AggregationType.DEFAULT,
      }),
    },
  });
}
