import { context, trace, type Attributes, type Context } from '@opentelemetry/api';
import type { LogRecordProcessor, ReadWriteLogRecord } from '@opentelemetry/sdk-logs';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { toReadableLogRecord, toReadableSpan } from '../export/readable/index.ts';
import { fromJs, toJs } from '../model/js-value.ts';
import type { LogRecord } from '../model/log.ts';
import type { SpanRecord } from '../model/span.ts';
import type { ValueMap } from '../model/value.ts';
import type { PipelineOptions } from '../pipeline/index.ts';

export interface UserProcessors {
  readonly observers: PipelineOptions['observers'];
  flush(): Promise<void>;
  shutdown(): Promise<void>;
}

/**
 * Shows the user's processors each record after the rules, since a processor may export it. What they change
 * is kept, as it would be by upstream's SDK.
 */
export function adaptProcessors(
  {
    spanProcessors = [],
    logRecordProcessors = [],
  }: { spanProcessors?: readonly SpanProcessor[]; logRecordProcessors?: readonly LogRecordProcessor[] },
  reporter: Reporter,
): UserProcessors {
  const fail = (method: string, error: unknown): void =>
    reporter.warn(`processor ${method}`, `A processor's ${method} failed: ${messageOf(error)}`);
  const attempt = (method: string, call: () => void): void => {
    try {
      call();
    } catch (error) {
      fail(method, error);
    }
  };
  const onAll = (method: 'forceFlush' | 'shutdown') => async (): Promise<void> => {
    const calls = [...spanProcessors, ...logRecordProcessors].map(async (processor) => processor[method]());
    for (const call of await Promise.allSettled(calls))
      if (call.status === 'rejected') fail(method, call.reason);
  };

  function showSpan(record: SpanRecord): void {
    const span = toReadableSpan(record);
    for (const processor of spanProcessors) attempt('onEnd', () => processor.onEnd(span));
    record.name = String(span.name);
    keepChanges(record.attributes, span.attributes);
  }

  function showLog(record: LogRecord): void {
    const log = writable(record);
    const logContext = contextOf(log);
    for (const processor of logRecordProcessors) attempt('onEmit', () => processor.onEmit(log, logContext));
    if (!isDeepStrictEqual(log.body ?? null, toJs(record.body))) record.body = fromJs(log.body) ?? null;
    record.severityNumber = log.severityNumber ?? 0;
    record.severityText = log.severityText ?? '';
    record.eventName = log.eventName ?? '';
    keepChanges(record.attributes, log.attributes);
  }

  return {
    observers: {
      traces: spanProcessors.length > 0 ? (records) => records.forEach(showSpan) : undefined,
      logs: logRecordProcessors.length > 0 ? (records) => records.forEach(showLog) : undefined,
    },
    flush: onAll('forceFlush'),
    shutdown: onAll('shutdown'),
  };
}

/** Untouched values stay as they are, since upstream's form loses large ints and whole doubles. */
function keepChanges(attributes: ValueMap, edited: Attributes): void {
  for (const key of attributes.keys())
    if (!Object.hasOwn(edited, key) || edited[key] === undefined) attributes.delete(key);
  for (const [key, input] of Object.entries(edited)) {
    if (attributes.has(key) && isDeepStrictEqual(input, toJs(attributes.get(key)!))) continue;
    const value = fromJs(input);
    if (value !== undefined) attributes.set(key, value);
  }
}

function writable(record: LogRecord): ReadWriteLogRecord {
  const readable = toReadableLogRecord(record);
  const set = (field: string) => (value: unknown) => Object.assign(log, { [field]: value });
  const setAttributes = (attributes: Attributes): ReadWriteLogRecord => (
    Object.assign(log.attributes, attributes),
    log
  );
  const log = Object.assign(readable, {
    setAttributes,
    setAttribute: (key: string, value: unknown) => setAttributes({ [key]: value }),
    setBody: set('body'),
    setEventName: set('eventName'),
    setSeverityNumber: set('severityNumber'),
    setSeverityText: set('severityText'),
  }) as unknown as ReadWriteLogRecord;
  return log;
}

/** Usually the log is still on the stack of its own context; one that a rule held back gets its ids alone. */
function contextOf({ spanContext }: ReadWriteLogRecord): Context {
  const active = context.active();
  if (trace.getSpanContext(active)?.spanId === spanContext?.spanId) return active;
  return spanContext ? trace.setSpanContext(active, spanContext) : trace.deleteSpan(active);
}
