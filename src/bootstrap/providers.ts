import { createNoopLogger, type LoggerProvider, type TracerProvider } from '@opentelemetry/api';
import { createRequire } from 'node:module';
import type { Config } from '../config/index.ts';
import type { Guards } from '../context/guards.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { LeanLogger, type LoggingSettings } from '../logs/logger.ts';
import type { Pipeline } from '../pipeline/index.ts';
import type { DetectedResource } from '../resource/index.ts';
import { randomIds } from '../tracing/ids.ts';
import { perScope } from '../tracing/scopes.ts';
import type { SpanHook, TracingSettings } from '../tracing/settings.ts';
import { LeanTracer } from '../tracing/tracer.ts';
import { logLimitsOf, spanLimitsOf } from './limits.ts';
import type { StartOptions } from './options.ts';
import type { Propagation } from './propagation.ts';
import type { Sampling } from './sampler.ts';

const require = createRequire(import.meta.url);

export interface Parts {
  readonly config: Config;
  readonly options: StartOptions;
  readonly reporter: Reporter;
  readonly resource: DetectedResource;
  readonly pipeline: Pipeline;
  readonly guards: Guards;
}

export function createTracerProvider(
  { config: { values }, options, reporter, resource, pipeline, guards }: Parts,
  sampling: Sampling,
  carrying: Propagation,
): TracerProvider {
  const hooks: (SpanHook | undefined)[] = [
    carrying.spanHooks,
    sampling.spanHooks,
    ...(options.spanProcessors ?? []),
  ];
  const settings: TracingSettings = {
    sampler: sampling.sampler,
    ids: options.idGenerator ?? randomIds,
    limits: spanLimitsOf(values),
    hooks: hooks.filter((hook) => hook !== undefined),
    guards,
    resource,
    // Ids are still made and passed on when nothing exports spans.
    sink: pipeline.exports('traces') ? pipeline : { spanStarted() {}, consumeSpan() {} },
    reporter,
  };
  if (values.OTEL_NODE_USE_UPSTREAM.includes('tracer')) {
    return (
      require('../tracing/upstream.lazy.ts') as typeof import('../tracing/upstream.lazy.ts')
    ).upstreamTracerProvider(settings);
  }
  return { getTracer: perScope((scope) => new LeanTracer(scope, settings)) };
}

export function createLoggerProvider(
  { config, resource, pipeline, guards }: Parts,
  carrying: Propagation,
): LoggerProvider {
  if (!pipeline.exports('logs')) return { getLogger: createNoopLogger };
  const settings: LoggingSettings = {
    limits: logLimitsOf(config.values),
    hooks: carrying.logHook ? [carrying.logHook] : [],
    resource,
    isWanted: () => pipeline.exports('logs', 'now'),
    activeContext: () => guards.manager.active(),
    consumeLog: (record, baggage) => pipeline.consumeLog(record, baggage),
  };
  return { getLogger: perScope((scope) => new LeanLogger(scope, settings)) };
}
