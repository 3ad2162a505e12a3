import { context, propagation, SpanKind, trace, type Span, type SpanOptions } from '@opentelemetry/api';
import { lendSpan } from './borrowed-span.ts';
import { measure } from './messaging-metrics.ts';
import {
  describeOperation,
  instrumentationHasMetrics,
  isSameSystem,
  type MessagingOptions,
} from './messaging.ts';
import { currentTracer, requireFunction, runInSpan } from './run.ts';

/** The tracer asks this context value for a span before it starts a producer or consumer span. */
const INTERCEPTOR = Symbol.for('@org/otel.messaging-interceptor');

export interface ProduceOptions extends MessagingOptions {
  messageId?: string | undefined;
  /** How many messages the call sends, if it sends a batch. */
  messageCount?: number | undefined;
}

/** A new object for each call, to send with the message. */
export type TraceHeaders = Record<string, string>;

type Send<Result> = (headers: TraceHeaders, span: Span) => Result;

/** Runs `send` in a producer span, and hands it the headers that carry the trace and baggage. */
export function produce<T>(options: ProduceOptions, send: Send<PromiseLike<T>>): Promise<T>;
export function produce<T>(options: ProduceOptions, send: Send<T>): T;
export function produce(options: ProduceOptions, send: Send<unknown>): unknown {
  requireFunction('produce', send);
  const { spanName, spanAttributes, metricAttributes } = describeOperation(
    'send',
    options,
    options.messageCount,
  );
  const parent = context.active().deleteValue(INTERCEPTOR);
  const span = currentTracer().startSpan(
    spanName,
    { kind: SpanKind.PRODUCER, attributes: spanAttributes },
    parent,
  );
  const record = measure('send', metricAttributes, options.messageCount ?? 1);
  let isOpen = true;
  let isInstrumented = false;

  const intercept = (_name: string, { kind, attributes }: SpanOptions = {}): Span | undefined => {
    if (!isOpen || kind !== SpanKind.PRODUCER || !isSameSystem(options.system, attributes)) return undefined;
    isInstrumented = true;
    return lendSpan(span, spanAttributes).setAttributes(attributes ?? {});
  };
  const active = trace.setSpan(parent, span).setValue(INTERCEPTOR, intercept);
  const headers: TraceHeaders = {};
  propagation.inject(active, headers);

  return runInSpan(
    span,
    active,
    () => send(headers, span),
    (errorType) => {
      isOpen = false;
      if (!(isInstrumented && instrumentationHasMetrics(options.system))) record(errorType);
      span.end();
    },
  );
}
