import type { SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { FLAG_REMOTE, type SpanRecord } from '../../model/span.ts';
import { hrTimeFromNanos } from '../../model/time.ts';
import { toAttributes, toSpanContext, toUpstreamResource, toUpstreamScope } from './common.ts';

export function toReadableSpan(span: SpanRecord): ReadableSpan {
  const spanContext = toSpanContext(span.traceId, span.spanId, span.flags, span.traceState);
  return {
    name: span.name,
    kind: Math.max(0, span.kind - 1),
    spanContext: () => spanContext,
    parentSpanContext: span.parentSpanId ? relatedContext({ ...span, spanId: span.parentSpanId }) : undefined,
    startTime: hrTimeFromNanos(span.startTime),
    endTime: hrTimeFromNanos(span.endTime),
    duration: hrTimeFromNanos(span.endTime > span.startTime ? span.endTime - span.startTime : 0n),
    ended: true,
    status: { code: span.statusCode, ...(span.statusMessage && { message: span.statusMessage }) },
    attributes: toAttributes(span.attributes),
    links: span.links.map((link) => ({
      context: relatedContext(link),
      attributes: toAttributes(link.attributes),
      droppedAttributesCount: link.droppedAttributesCount,
    })),
    events: span.events.map((event) => ({
      name: event.name,
      time: hrTimeFromNanos(event.time),
      attributes: toAttributes(event.attributes),
      droppedAttributesCount: event.droppedAttributesCount,
    })),
    resource: toUpstreamResource(span.resource),
    instrumentationScope: toUpstreamScope(span.scope),
    droppedAttributesCount: span.droppedAttributesCount,
    droppedEventsCount: span.droppedEventsCount,
    droppedLinksCount: span.droppedLinksCount,
  };
}

function relatedContext({ traceId, spanId, flags, traceState }: SpanRecord['links'][number]): SpanContext {
  return { ...toSpanContext(traceId, spanId, flags, traceState), isRemote: (flags & FLAG_REMOTE) !== 0 };
}
