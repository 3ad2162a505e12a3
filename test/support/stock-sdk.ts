import { context, logs, metrics, propagation, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { onTestFinished } from 'vitest';
import { baggagePropagator, combinePropagators, traceContextPropagator } from '../../propagators/index.ts';

class OnDemandReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** Registers upstream's own SDK for one test, for the parts that must work with any SDK. */
export function useStockSdk({ sampler, spanProcessors = [] } = {}) {
  const spans = [];
  const done = async () => {};
  const collector = { onStart() {}, onEnd: (span) => spans.push(span), forceFlush: done, shutdown: done };
  const exporter = new InMemoryLogRecordExporter();
  const reader = new OnDemandReader();
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  trace.setGlobalTracerProvider(
    new TracerProvider({ sampler, spanProcessors: [...spanProcessors, collector] }),
  );
  logs.setGlobalLoggerProvider(
    new LoggerProvider({ processors: [new SimpleLogRecordProcessor({ exporter })] }),
  );
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  propagation.setGlobalPropagator(combinePropagators([traceContextPropagator(), baggagePropagator()]));
  onTestFinished(() => [context, trace, logs, metrics, propagation].forEach((api) => api.disable()));
  return {
    spans,
    logs: () => exporter.getFinishedLogRecords(),
    async metrics() {
      const { resourceMetrics } = await reader.collect();
      const all = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
      return Object.fromEntries(all.map((metric) => [metric.descriptor.name, metric]));
    },
  };
}
