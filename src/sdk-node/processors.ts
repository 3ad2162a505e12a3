import { propagation } from '@opentelemetry/api';
import type { LogRecordProcessor, ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import type { Propagation } from '../bootstrap/propagation.ts';
import type { Guards } from '../context/guards.ts';
import { fromJs, mapFromJs } from '../model/js-value.ts';
import type { LogRecord } from '../model/log.ts';
import type { Resource } from '../model/origin.ts';
import { nanosFromHrTime } from '../model/time.ts';
import type { Pipeline } from '../pipeline/index.ts';
import { bridgeSpans } from '../tracing/bridge.ts';
import { scopeFromUpstream } from '../tracing/from-upstream.ts';
import type { SpanHook } from '../tracing/settings.ts';
import { textOf } from '../tracing/span.ts';
import type { LearnedResource } from './resource.ts';

export interface ProcessorParts {
  readonly pipeline: Pipeline;
  readonly resource: LearnedResource;
  readonly guards: Guards;
  forceFlush(): Promise<void>;
  shutdown(): Promise<void>;
}

export function spanProcessor(parts: ProcessorParts, hooks: readonly SpanHook[]): SpanProcessor {
  const { pipeline, resource, guards, forceFlush, shutdown } = parts;
  return {
    ...bridgeSpans({
      guards,
      hooks,
      sink: pipeline,
      ownsSpans: true,
      resourceOf: (span) => resource.learn(span.resource),
    }),
    forceFlush,
    shutdown,
  };
}

export function logRecordProcessor(parts: ProcessorParts, hook: Propagation['logHook']): LogRecordProcessor {
  const { pipeline, resource, guards, forceFlush, shutdown } = parts;
  return {
    onEmit(log, context = guards.manager.active()) {
      const record = logFromUpstream(log, resource.learn(log.resource));
      hook?.(record, context);
      pipeline.consumeLog(record, propagation.getBaggage(context));
    },
    forceFlush,
    shutdown,
  };
}

function logFromUpstream(log: ReadableLogRecord, resource: Resource): LogRecord {
  const { body = null, spanContext } = log;
  return {
    resource,
    scope: scopeFromUpstream(log.instrumentationScope),
    time: nanosFromHrTime(log.hrTime),
    observedTime: nanosFromHrTime(log.hrTimeObserved),
    severityNumber: Number.isInteger(log.severityNumber) ? log.severityNumber! : 0,
    severityText: textOf(log.severityText ?? ''),
    eventName: textOf(log.eventName ?? ''),
    body: body === null ? null : (fromJs(body) ?? textOf(body)),
    attributes: mapFromJs(log.attributes),
    droppedAttributesCount: log.droppedAttributesCount,
    traceId: spanContext?.traceId.toLowerCase() ?? '',
    spanId: spanContext?.spanId.toLowerCase() ?? '',
    flags: (spanContext?.traceFlags ?? 0) & 0xff,
  };
}
