import type { Origin } from './origin.ts';
import { cloneMap, type ValueMap } from './value.ts';

/** Bits of `flags` above the W3C trace flags: whether the parent, or the linked span, is remote. */
export const FLAG_REMOTE_KNOWN = 0x100;
export const FLAG_REMOTE = 0x200;

/** An ended span. Ids are lower-case hex, or '' for none. Times are nanoseconds since the epoch. */
export interface SpanRecord extends Origin {
  traceId: string;
  spanId: string;
  parentSpanId: string;
  traceState: string;
  flags: number;
  name: string;
  /** OTLP's numbering (internal is 1), which is one more than the API's. */
  kind: number;
  startTime: bigint;
  endTime: bigint;
  attributes: ValueMap;
  droppedAttributesCount: number;
  events: SpanEvent[];
  droppedEventsCount: number;
  links: SpanLink[];
  droppedLinksCount: number;
  statusCode: number;
  statusMessage: string;
}

export interface SpanEvent {
  time: bigint;
  name: string;
  attributes: ValueMap;
  droppedAttributesCount: number;
}

export interface SpanLink {
  traceId: string;
  spanId: string;
  traceState: string;
  flags: number;
  attributes: ValueMap;
  droppedAttributesCount: number;
}

export function cloneSpan(span: SpanRecord): SpanRecord {
  return {
    ...span,
    attributes: cloneMap(span.attributes),
    events: span.events.map((event) => ({ ...event, attributes: cloneMap(event.attributes) })),
    links: span.links.map((link) => ({ ...link, attributes: cloneMap(link.attributes) })),
  };
}
