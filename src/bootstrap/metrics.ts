import { createNoopMeter, type MeterProvider } from '@opentelemetry/api';
import { createRequire } from 'node:module';
import { SUPPRESS_KEY } from '../context/keys.ts';
import { EMPTY_CONTEXT } from '../context/lean-context.ts';
import { messageOf } from '../diagnostics/printable.ts';
import { createMetricSource } from '../metrics/provider.ts';
import type { MetricsSettings } from '../metrics/settings.ts';
import type { Parts } from './providers.ts';
import { observeSelf } from './self-metrics.ts';
import type { Stats } from './stats.ts';

const require = createRequire(import.meta.url);

/** The meter provider, and the periodic reader that feeds its metrics to the pipeline. */
export interface Metrics extends MeterProvider {
  collect(): Promise<void>;
  prepareForExit(): Promise<void>;
  collectSync(): void;
  stop(): void;
}

export function createMetrics(parts: Parts & { stats(): Stats; beforeCollect(): void }): Metrics {
  const { config, options, reporter, resource, pipeline, guards } = parts;
  const { values } = config;
  if (!pipeline.exports('metrics'))
    return {
      getMeter: createNoopMeter,
      collect: async () => {},
      prepareForExit: async () => {},
      collectSync() {},
      stop() {},
    };

  const isScraped = config.exporters.metrics.some(({ type }) => type === 'prometheus');
  const settings: MetricsSettings = {
    temporality: isScraped ? 'cumulative' : values.OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE,
    exponentialHistograms:
      !isScraped &&
      values.OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION !== 'explicit_bucket_histogram',
    exemplars: values.OTEL_METRICS_EXEMPLAR_FILTER,
    timeout: values.OTEL_METRIC_EXPORT_TIMEOUT,
    resource,
    reporter,
    activeContext: () => guards.manager.active(),
  };
  const source =
    options.views?.length || values.OTEL_NODE_USE_UPSTREAM.includes('metrics')
      ? (
          require('../metrics/upstream.lazy.ts') as typeof import('../metrics/upstream.lazy.ts')
        ).upstreamMetricSource(settings, options.views)
      : createMetricSource(settings);

  let isPrepared = false;
  /** Whoever asks for a collection, the app's callbacks run outside their trace, and make no spans. */
  function read<Result>(collect: () => Result): Result {
    return guards.manager.with(EMPTY_CONTEXT.setValue(SUPPRESS_KEY, true), () => {
      if (!isPrepared) {
        isPrepared = true;
        parts.beforeCollect();
        if (values.OTEL_NODE_EXPERIMENTAL_SDK_METRICS) observeSelf(source.getMeter('@org/otel'), parts.stats);
      }
      return collect();
    });
  }
  async function collect(method: 'collect' | 'prepareForExit' = 'collect'): Promise<void> {
    try {
      pipeline.consumeMetrics(await read(() => source[method]()));
    } catch (error) {
      reporter.warn('collect', `Collecting metrics failed: ${messageOf(error)}`);
    }
  }
  const timer = setInterval(() => void collect(), values.OTEL_METRIC_EXPORT_INTERVAL).unref();
  return {
    getMeter: (...scope) => source.getMeter(...scope),
    collect: () => collect(),
    prepareForExit: () => collect('prepareForExit'),
    collectSync: () => pipeline.consumeMetrics(read(() => source.collectSync())),
    stop: () => clearInterval(timer),
  };
}
