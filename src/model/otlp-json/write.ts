import { groupByOrigin } from '../group.ts';
import type { LogRecord } from '../log.ts';
import type { Resource, Scope } from '../origin.ts';
import type { RecordOf, Signal } from '../signal.ts';
import type { SpanRecord } from '../span.ts';
import { ENVELOPES } from './envelope.ts';
import { metricToJson } from './write-metric.ts';
import {
  attributesToJson,
  listToJson,
  nonZeroToJson,
  stringify,
  valueToJson,
  type Json,
} from './write-value.ts';

export const recordToJson: { [S in Signal]: (record: RecordOf[S]) => Json } = {
  traces: spanToJson,
  logs: logToJson,
  metrics: metricToJson,
};

/** One export request on one line. Records that share a resource and a scope are grouped. */
export function toOtlpJson<S extends Signal>(signal: S, records: readonly RecordOf[S][]): string {
  const names = ENVELOPES[signal];
  const resources = Array.from(groupByOrigin(records), ([resource, scopes]) => ({
    ...resourceToJson(resource),
    [names.scopes]: Array.from(scopes, ([scope, items]) => ({
      ...scopeToJson(scope),
      [names.records]: items.map(recordToJson[signal]),
    })),
  }));
  return stringify({ [names.resources]: resources });
}

export function resourceToJson(resource: Resource): Json {
  return { resource: attributesToJson(resource), schemaUrl: resource.schemaUrl || undefined };
}

export function scopeToJson(scope: Scope): Json {
  return {
    scope: { name: scope.name || undefined, version: scope.version || undefined, ...attributesToJson(scope) },
    schemaUrl: scope.schemaUrl || undefined,
  };
}

function spanToJson(span: SpanRecord): Json {
  return {
    traceId: span.traceId || undefined,
    spanId: span.spanId || undefined,
    traceState: span.traceState || undefined,
    parentSpanId: span.parentSpanId || undefined,
    flags: span.flags >>> 0 || undefined,
    name: span.name || undefined,
    kind: span.kind | 0 || undefined,
    startTimeUnixNano: nonZeroToJson(span.startTime),
    endTimeUnixNano: nonZeroToJson(span.endTime),
    ...attributesToJson(span),
    events: listToJson(span.events, (event) => ({
      timeUnixNano: nonZeroToJson(event.time),
      name: event.name || undefined,
      ...attributesToJson(event),
    })),
    droppedEventsCount: span.droppedEventsCount >>> 0 || undefined,
    links: listToJson(span.links, (link) => ({
      traceId: link.traceId || undefined,
      spanId: link.spanId || undefined,
      traceState: link.traceState || undefined,
      ...attributesToJson(link),
      flags: link.flags >>> 0 || undefined,
    })),
    droppedLinksCount: span.droppedLinksCount >>> 0 || undefined,
    status: { message: span.statusMessage || undefined, code: span.statusCode | 0 || undefined },
  };
}

function logToJson(log: LogRecord): Json {
  return {
    timeUnixNano: nonZeroToJson(log.time),
    observedTimeUnixNano: nonZeroToJson(log.observedTime),
    severityNumber: log.severityNumber | 0 || undefined,
    severityText: log.severityText || undefined,
    body: log.body === null ? undefined : valueToJson(log.body),
    ...attributesToJson(log),
    flags: log.flags >>> 0 || undefined,
    traceId: log.traceId || undefined,
    spanId: log.spanId || undefined,
    eventName: log.eventName || undefined,
  };
}
