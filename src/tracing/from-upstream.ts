import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { mapFromJs } from '../model/js-value.ts';
import { makeScope, type Resource, type Scope } from '../model/origin.ts';
import type { SpanRecord } from '../model/span.ts';
import { nanosFromHrTime } from '../model/time.ts';
import { flagsOf, linkOf } from './links.ts';
import { textOf } from './span.ts';

const NO_LIMITS = { count: Infinity, valueLength: Infinity };
const scopes = new WeakMap<object, Scope>();

export function scopeFromUpstream(
  scope: ReadableSpan['instrumentationScope'] & { attributes?: Record<string, unknown> },
): Scope {
  if (!scopes.has(scope))
    scopes.set(scope, makeScope(scope.name, scope.version, scope.schemaUrl, mapFromJs(scope.attributes)));
  return scopes.get(scope)!;
}

export function spanFromUpstream(span: ReadableSpan, resource: Resource): SpanRecord {
  const { traceId, spanId, traceFlags, traceState } = span.spanContext();
  const links = span.links.map((link) => linkOf(link, NO_LIMITS)).filter((link) => link !== undefined);
  return {
    resource,
    scope: scopeFromUpstream(span.instrumentationScope),
    traceId: traceId.toLowerCase(),
    spanId: spanId.toLowerCase(),
    parentSpanId: span.parentSpanContext?.spanId.toLowerCase() ?? '',
    traceState: traceState?.serialize() ?? '',
    flags: flagsOf(traceFlags, span.parentSpanContext),
    name: textOf(span.name),
    kind: span.kind + 1,
    startTime: nanosFromHrTime(span.startTime),
    endTime: nanosFromHrTime(span.endTime),
    attributes: mapFromJs(span.attributes),
    droppedAttributesCount: span.droppedAttributesCount,
    events: span.events.map((event) => ({
      time: nanosFromHrTime(event.time),
      name: textOf(event.name),
      attributes: mapFromJs(event.attributes),
      droppedAttributesCount: event.droppedAttributesCount ?? 0,
    })),
    droppedEventsCount: span.droppedEventsCount,
    links,
    droppedLinksCount: span.droppedLinksCount + span.links.length - links.length,
    statusCode: span.status.code,
    statusMessage: span.status.message ?? '',
  };
}
