import { toJs } from '../../model/js-value.ts';
import { stringify, type Json } from '../../model/otlp-json/write-value.ts';
import type { SpanRecord } from '../../model/span.ts';
import type { Value } from '../../model/value.ts';
import type { Format } from './format.ts';

const KINDS = [undefined, undefined, 'SERVER', 'CLIENT', 'PRODUCER', 'CONSUMER'];
const STATUS_NAMES = [undefined, 'OK', 'ERROR'];

/** Zipkin's v2 JSON, as upstream's exporter writes it: one flat list, with the resource among each span's tags. */
export const zipkinFormat: Format<SpanRecord> = {
  separator: ',',
  write: (writer, span) => writer.text(`,${stringify(toZipkin(span))}`),
  describeResource: () => '',
  describeScope: () => '',
  open: (level) => (level === 'request' ? '[' : ''),
  close: (level) => (level === 'request' ? ']' : ''),
};

function toZipkin(span: SpanRecord): Json {
  const annotations = span.events.map((event) => ({ timestamp: toMicros(event.time), value: event.name }));
  const serviceName = span.attributes.get('service.name') ?? span.resource.attributes.get('service.name');
  return {
    traceId: span.traceId,
    parentId: span.parentSpanId || undefined,
    name: span.name,
    id: span.spanId,
    kind: KINDS[span.kind],
    timestamp: toMicros(span.startTime),
    duration: toMicros(span.endTime - span.startTime),
    localEndpoint: { serviceName: toText(serviceName ?? 'unknown_service') },
    tags: toTags(span),
    annotations: annotations.length > 0 ? annotations : undefined,
  };
}

function toTags(span: SpanRecord): Json {
  const fields = Object.entries({
    'otel.status_code': STATUS_NAMES[span.statusCode],
    error: span.statusCode === 2 && span.statusMessage,
    'otel.dropped_attributes_count': span.droppedAttributesCount,
    'otel.dropped_events_count': span.droppedEventsCount,
    'otel.dropped_links_count': span.droppedLinksCount,
  }).filter((entry): entry is [string, string | number] => Boolean(entry[1]));
  const entries = [...span.attributes, ...fields, ...span.resource.attributes];
  return Object.fromEntries(entries.map(([key, value]) => [key, toText(value)]));
}

function toText(value: Value): string {
  if (value instanceof Map) return JSON.stringify(toJs(value));
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (Array.isArray(value)) return value.map((item) => toText(item ?? '')).join(',');
  return String(typeof value === 'bigint' ? value : toJs(value));
}

function toMicros(nanos: bigint): number {
  return Number((nanos + 500n) / 1000n);
}
