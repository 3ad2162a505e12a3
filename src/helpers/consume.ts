import {
  isSpanContextValid,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  trace,
  type Attributes,
  type Context,
  type Link,
  type Span,
  type SpanContext,
} from '@opentelemetry/api';
import { holdOpen } from './borrowed-span.ts';
import { extractMessageContext, type MessageHeaders } from './carrier.ts';
import { measure } from './messaging-metrics.ts';
import {
  describeOperation,
  instrumentationHasMetrics,
  isSameSystem,
  type MessagingOptions,
  type Operation,
} from './messaging.ts';
import { currentTracer, requireFunction, runInSpan, type Finish } from './run.ts';

export interface ConsumeOptions extends MessagingOptions {
  headers: MessageHeaders;
  /** `parent`, the default, continues the producer's trace. `link` starts a trace that links to it. */
  relation?: 'parent' | 'link' | undefined;
  messageId?: string | undefined;
  consumerGroup?: string | undefined;
}

export interface ConsumeBatchOptions extends MessagingOptions {
  /** One item for each message. */
  headers: readonly MessageHeaders[];
  consumerGroup?: string | undefined;
}

type Handle<Result> = (span: Span) => Result;

/** What the SDK's spans show beyond the API. */
type ActiveSpan = Span & { kind?: SpanKind; ended?: boolean; attributes?: Attributes; links?: Link[] };

/** Spans that stand for a call of a helper, and so are not there for another call to take over. */
const claimed = new WeakSet<Span>();

/** Runs `handle` in a consumer span, with the producer's trace and baggage. */
export function consume<T>(options: ConsumeOptions, handle: Handle<PromiseLike<T>>): Promise<T>;
export function consume<T>(options: ConsumeOptions, handle: Handle<T>): T;
export function consume(options: ConsumeOptions, handle: Handle<unknown>): unknown {
  requireFunction('consume', handle);
  const operation = describeOperation('process', options);
  const carried = extractMessageContext(options.headers);
  const producer = producerOf(carried);
  const delivery = instrumentedDelivery(options.system, producer ? [producer] : []);
  const record = measureUnlessCounted(options.system, delivery, operation, 1);
  const wantsOwnTrace = options.relation === 'link';
  const inProducersTrace = producer !== undefined && delivery?.spanContext().traceId === producer.traceId;

  if (delivery?.kind === SpanKind.CONSUMER && !(wantsOwnTrace && inProducersTrace)) {
    const active = trace.setSpan(carried, delivery);
    if (delivery.ended) return runInNewSpan(operation, SpanKind.INTERNAL, active, [], handle, record);
    claimed.add(delivery);
    delivery.updateName(operation.spanName).setAttributes(operation.spanAttributes);
    const release = holdOpen(delivery);
    return runInSpan(delivery, active, handle, (errorType) => {
      record?.(errorType);
      release();
    });
  }
  const kind = delivery ? SpanKind.INTERNAL : SpanKind.CONSUMER;
  const links = wantsOwnTrace && producer ? [{ context: producer }] : [];
  return runInNewSpan(
    operation,
    kind,
    wantsOwnTrace ? trace.deleteSpan(carried) : carried,
    links,
    handle,
    record,
  );
}

/** Runs `handle` in a new trace that links to every producer, with the baggage that all messages share. */
export function consumeBatch<T>(options: ConsumeBatchOptions, handle: Handle<PromiseLike<T>>): Promise<T>;
export function consumeBatch<T>(options: ConsumeBatchOptions, handle: Handle<T>): T;
export function consumeBatch(options: ConsumeBatchOptions, handle: Handle<unknown>): unknown {
  requireFunction('consumeBatch', handle);
  const carried = Array.from(options.headers ?? [], extractMessageContext);
  const operation = describeOperation('process', options, carried.length);
  const producers = new Map<string, SpanContext>();
  for (const producer of carried.map(producerOf)) {
    if (producer) producers.set(producer.traceId + producer.spanId, producer);
  }
  const delivery = instrumentedDelivery(options.system, [...producers.values()]);
  return runInNewSpan(
    operation,
    delivery ? SpanKind.INTERNAL : SpanKind.CONSUMER,
    sharedBaggage(carried),
    Array.from(producers.values(), (context) => ({ context })),
    handle,
    measureUnlessCounted(options.system, delivery, operation, carried.length),
  );
}

function runInNewSpan(
  { spanName, spanAttributes: attributes }: Operation,
  kind: SpanKind,
  parent: Context,
  links: Link[],
  handle: Handle<unknown>,
  record: Finish | undefined,
): unknown {
  const span = currentTracer().startSpan(spanName, { kind, attributes, links }, parent);
  claimed.add(span);
  return runInSpan(span, trace.setSpan(parent, span), handle, (errorType) => {
    record?.(errorType);
    span.end();
  });
}

function producerOf(carried: Context): SpanContext | undefined {
  const producer = trace.getSpanContext(carried);
  return producer && isSpanContextValid(producer) ? producer : undefined;
}

/** The active span, if an instrumentation opened it for the delivery of one of these producers' messages. */
function instrumentedDelivery(system: string, producers: SpanContext[]): ActiveSpan | undefined {
  const span: ActiveSpan | undefined = trace.getActiveSpan();
  if (!span || claimed.has(span) || !isSameSystem(system, span.attributes)) return undefined;
  // In kafkajs's `eachBatch`, the poll is active and each message has a consumer span beside it.
  if (system === 'kafka' && span.attributes?.['messaging.operation.type'] === 'receive') return span;
  if (span.kind !== SpanKind.CONSUMER) return undefined;
  const isRelated = ({ traceId }: SpanContext): boolean =>
    traceId === span.spanContext().traceId || !!span.links?.some((link) => link.context.traceId === traceId);
  return (producers.length === 0 ? !span.ended : producers.some(isRelated)) ? span : undefined;
}

function measureUnlessCounted(
  system: string,
  delivery: Span | undefined,
  operation: Operation,
  messageCount: number,
): Finish | undefined {
  if (delivery && instrumentationHasMetrics(system)) return undefined;
  return measure('process', operation.metricAttributes, messageCount);
}

/** One tenant's baggage must not label another's work. */
function sharedBaggage(carried: Context[]): Context {
  const [first, ...others] = carried.map((context) => propagation.getBaggage(context));
  const shared = first
    ?.getAllEntries()
    .filter(([key, { value }]) => others.every((other) => other?.getEntry(key)?.value === value));
  if (!shared?.length) return ROOT_CONTEXT;
  return propagation.setBaggage(ROOT_CONTEXT, propagation.createBaggage(Object.fromEntries(shared)));
}
