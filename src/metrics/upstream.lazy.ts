import type { HrTime } from '@opentelemetry/api';
import {
  AggregationTemporality,
  AggregationType,
  MeterProvider,
  MetricReader,
} from '@opentelemetry/sdk-metrics';
import type { MetricData, ScopeMetrics, ViewOptions } from '@opentelemetry/sdk-metrics';
import { messageOf } from '../diagnostics/printable.ts';
import { hrTimeFromNanos } from '../model/time.ts';
import { nowNanos } from '../tracing/clock.ts';
import { metricsFromUpstream } from './from-upstream.ts';
import { prefersDelta, type MetricSource, type MetricsSettings } from './settings.ts';

class PulledReader extends MetricReader {
  protected override async onShutdown(): Promise<void> {}
  protected override async onForceFlush(): Promise<void> {}
}

/** What the bundled release of the SDK keeps privately. */
interface Internals {
  metricCollectors: unknown[];
  meterSharedStates: Map<
    string,
    {
      _instrumentationScope: ScopeMetrics['scope'];
      metricStorageRegistry: {
        getStorages(
          collector: unknown,
        ): { collect(collector: unknown, time: HrTime): MetricData | undefined }[];
      };
    }
  >;
}

/** Upstream's metrics SDK, for views and for `OTEL_NODE_USE_UPSTREAM=metrics`. */
export function upstreamMetricSource(
  settings: MetricsSettings,
  views: readonly ViewOptions[] = [],
): MetricSource {
  const reader = new PulledReader({
    aggregationTemporalitySelector: (kind) =>
      prefersDelta(settings.temporality, kind)
        ? AggregationTemporality.DELTA
        : AggregationTemporality.CUMULATIVE,
    aggregationSelector: (kind) => ({
      type:
        settings.exponentialHistograms && kind === 'HISTOGRAM'
          ? AggregationType.EXPONENTIAL_HISTOGRAM
          : AggregationType.DEFAULT,
    }),
  });
  const provider = new MeterProvider({ readers: [reader], views: [...views] });
  const source: MetricSource = {
    prepareForExit: () => source.collect(),
    getMeter: (...scope) => provider.getMeter(...scope),
    async collect() {
      const { resourceMetrics, errors } = await reader.collect({ timeoutMillis: settings.timeout });
      for (const error of errors)
        settings.reporter.warn(
          'metric-callback',
          `A callback of an observable metric failed: ${messageOf(error)}`,
        );
      return metricsFromUpstream(resourceMetrics.scopeMetrics, settings.resource.current);
    },
    // Its public collection is asynchronous only because of callbacks, which the exit goes without.
    collectSync() {
      const { metricCollectors, meterSharedStates } = (provider as unknown as { _sharedState: Internals })
        ._sharedState;
      const [collector] = metricCollectors;
      const time = hrTimeFromNanos(nowNanos());
      const scopes = Array.from(meterSharedStates.values(), (meter) => ({
        scope: meter._instrumentationScope,
        metrics: meter.metricStorageRegistry
          .getStorages(collector)
          .flatMap((storage) => storage.collect(collector, time) ?? []),
      }));
      return metricsFromUpstream(scopes, settings.resource.current);
    },
  };
  return source;
}
