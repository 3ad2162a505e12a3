import { context, logs, metrics, propagation, trace } from '@opentelemetry/api';
import { createRequire } from 'node:module';
import type { EffectiveConfig } from '../config/declarative/index.ts';
import { createGuards } from '../context/guards.ts';
import { lifeIn } from '../context/span-life.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { messageOf } from '../diagnostics/printable.ts';
import { instrument } from '../instrumentation/index.ts';
import { selectInstrumentations } from '../instrumentation/selection.ts';
import { detectResource, type DetectedResource } from '../resource/index.ts';
import type { Resource } from '../model/origin.ts';
import { reportApiDiagnostics } from './api-diagnostics.ts';
import { createDelivery, type Delivery, type DeliveryOptions } from './delivery.ts';
import { installLifecycle } from './lifecycle/index.ts';
import { createMetrics } from './metrics.ts';
import type { StartOptions } from './options.ts';
import type { Problems } from './problems.ts';
import { createPropagator } from './propagator.ts';
import { createLoggerProvider, createTracerProvider } from './providers.ts';
import { createSampler } from './sampler.ts';
import type { RunningSdk } from './shared-state.ts';
import { statsOf, type Stats } from './stats.ts';

const require = createRequire(import.meta.url);

/** Wires every part together. `onProblems` hears of bad configuration before anything is hooked. */
export function launchSdk(
  config: EffectiveConfig,
  given: StartOptions,
  diagnostics: Diagnostics,
  onProblems: (problems: Problems) => void,
  deliver: (options: DeliveryOptions) => Delivery = createDelivery,
): RunningSdk {
  const { values, file } = config;
  const options = file
    ? { ...given, sampler: given.sampler ?? file.sampler, views: [...file.views, ...(given.views ?? [])] }
    : given;
  const { reporter, ledger } = diagnostics;
  if (values.OTEL_LOG_LEVEL) reportApiDiagnostics(values.OTEL_LOG_LEVEL, reporter);

  const detected = detectResource(config, options, reporter);
  const resource = file ? refined(detected, file.refineResource) : detected;
  const groups = file?.readerGroups.length
    ? new (require('./reader-groups.lazy.ts') as typeof import('./reader-groups.lazy.ts')).ReaderGroups(
        file.readerGroups,
      )
    : undefined;
  const delivery = deliver({
    config,
    options,
    diagnostics,
    resource,
    makePipeline: groups?.createPipeline,
    collectMetrics: () => groups?.collectForScrape() ?? meters.collect(),
    collectMetricsSync: () => meters.collectSync(),
  });
  const { pipeline } = delivery;
  const sampling = createSampler(config, reporter, { custom: options.sampler, resource: resource.current });
  const carrying = createPropagator(config, reporter, options.propagator);
  const selection = selectInstrumentations(config, options.instrumentationOptions);
  onProblems({
    errors: [...pipeline.errors, ...sampling.errors],
    warnings: [...config.warnings, ...selection.warnings],
  });

  const guards = createGuards(config, reporter, carrying.baseContext);
  const stats = (): Stats => statsOf(ledger, guards.stats);
  const parts = { config, options, reporter, resource, pipeline, guards };
  const meters = (groups?.createMetrics ?? createMetrics)({
    ...parts,
    stats,
    beforeCollect: () => startRuntimeMetrics(),
  });

  const fail = (error: unknown): void => reporter.warn('flush', `Flushing failed: ${messageOf(error)}`);
  const flush = (): Promise<void> => closing ?? meters.collect().then(delivery.flush).catch(fail);
  // Instrumentations of serverless platforms flush the providers that they are given.
  const providers = {
    tracerProvider: Object.assign(createTracerProvider(parts, sampling, carrying), { forceFlush: flush }),
    loggerProvider: Object.assign(createLoggerProvider(parts, carrying), { forceFlush: flush }),
    meterProvider: { getMeter: meters.getMeter, forceFlush: async () => {} },
  };
  const isFirst = [
    context.setGlobalContextManager(guards.manager),
    propagation.setGlobalPropagator(carrying.propagator),
    trace.setGlobalTracerProvider(providers.tracerProvider),
    metrics.setGlobalMeterProvider(providers.meterProvider),
    logs.setGlobalLoggerProvider(providers.loggerProvider),
  ].every(Boolean);
  if (!isFirst) {
    reporter.report(
      'Another OpenTelemetry SDK, or another version of @opentelemetry/api, was registered first. What goes to it ' +
        'bypasses our rules and guards. Remove it, or drop the preload and use @org/otel/sdk-node.',
    );
  }

  const startRuntimeMetrics = instrument({
    config,
    selection,
    extra: options.instrumentations ?? [],
    providers,
    guards,
    reporter,
    pino: { logKeys: values.OTEL_NODE_LOG_KEYS },
    expectsUpstreamSdk: false,
    sendsLogs: pipeline.exports('logs'),
    sendsMetrics: pipeline.exports('metrics'),
  });
  const stopChildCarrier = carrying.instrumentChildProcesses?.();
  const stopLifecycle = installLifecycle({
    exitTimeout: values.OTEL_NODE_EXIT_TIMEOUT,
    reporter,
    needsEventLoop: delivery.needsEventLoop,
    interrupt: () => guards.openSpans.interrupt(),
    flushAndGoOn: flush,
    flush: () =>
      delivery.needsEventLoop() ? meters.collect().then(delivery.flushOnEventLoop) : meters.prepareForExit(),
    finishSync(cause) {
      guards.openSpans.interrupt(
        'error' in cause ? { error: cause.error, within: lifeIn(guards.manager.active()) } : undefined,
      );
      meters.collectSync();
      delivery.flushSync(cause.timeLeft);
    },
  });

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    guards.openSpans.interrupt();
    await meters.collect();
    meters.stop();
    guards.stop();
    stopChildCarrier?.();
    await delivery.shutdown();
    stopLifecycle();
  }
  return {
    flush,
    stats,
    shutdown: () => (closing ??= close().catch(fail)),
    warn: (key, message) => reporter.warn(key, message),
  };
}

function refined(detected: DetectedResource, refine: (resource: Resource) => Resource): DetectedResource {
  let source = detected.current;
  let result = refine(source);
  return {
    pending: detected.pending,
    get current() {
      if (source !== detected.current) result = refine((source = detected.current));
      return result;
    },
  };
}
