// Sizes in OTLP protobuf as the Collector writes it. Our own encoding differs by a few bytes a span,
// since it pads some lengths and leaves out empty ids and messages.
import { groupByOrigin } from '../../../model/group.ts';
import type { Resource } from '../../../model/origin.ts';
import type { SpanRecord } from '../../../model/span.ts';
import { isInt, type Int, type Value, type ValueMap } from '../../../model/value.ts';
import { utf8Length } from '../../../ottl/runtime/utf8.ts';

/** A tag and eight bytes. */
const FIXED64 = 9;
const FIXED32 = 5;

/** Of a request that holds these spans. */
export function requestSize(spans: readonly SpanRecord[]): number {
  return sum(resourceSizes(spans), framed);
}

/** The same without the frame around each resource. */
export function contentSize(spans: readonly SpanRecord[]): number {
  return sum(resourceSizes(spans), (size) => size);
}

function resourceSizes(spans: readonly SpanRecord[]): number[] {
  return Array.from(groupByOrigin(spans), ([resource, scopes]) => {
    const content = sum(scopes, ([scope, members]) => {
      const size = sum(members, (span) => framed(spanSize(span)));
      const description = text(scope.name) + text(scope.version) + attributed(scope);
      return framed(framed(description) + size + text(scope.schemaUrl));
    });
    return framed(attributed(resource)) + content + text(resource.schemaUrl);
  });
}

function spanSize(span: SpanRecord): number {
  const events = sum(span.events, (event) => framed(time(event.time) + text(event.name) + attributed(event)));
  const links = sum(span.links, (link) => framed(identified(link) + (link.flags ? FIXED32 : 0)));
  const own = framed(span.parentSpanId.length / 2) + text(span.name) + count(span.kind);
  const dropped = count(span.droppedEventsCount) + count(span.droppedLinksCount);
  const status = framed(text(span.statusMessage) + count(span.statusCode));
  // Field 16 has a tag of two bytes.
  const flags = span.flags ? FIXED32 + 1 : 0;
  return (
    identified(span) +
    own +
    time(span.startTime) +
    time(span.endTime) +
    events +
    links +
    dropped +
    status +
    flags
  );
}

function identified(owner: SpanRecord | SpanRecord['links'][number]): number {
  return (
    framed(owner.traceId.length / 2) +
    framed(owner.spanId.length / 2) +
    text(owner.traceState) +
    attributed(owner)
  );
}

function attributed(owner: Pick<Resource, 'attributes' | 'droppedAttributesCount'>): number {
  return mapSize(owner.attributes) + count(owner.droppedAttributesCount);
}

function mapSize(map: ValueMap): number {
  return sum(map, ([key, value]) => framed(text(key) + framed(valueSize(value))));
}

function valueSize(value: Value): number {
  if (value === null) return 0;
  if (typeof value === 'string') return framed(utf8Length(value));
  if (typeof value === 'boolean') return 2;
  if (isInt(value)) return 1 + varint(value);
  if (value instanceof Map) return framed(mapSize(value));
  if (Array.isArray(value)) return framed(sum(value, (item) => framed(valueSize(item))));
  return value instanceof Uint8Array ? framed(value.length) : FIXED64;
}

function varint(value: Int): number {
  if (value < 0) return 10;
  let size = 1;
  for (let limit = 128; value >= limit; limit *= 128) size++;
  return size;
}

function framed(size: number): number {
  return 1 + varint(size) + size;
}

function text(value: string): number {
  return value ? framed(utf8Length(value)) : 0;
}

function count(value: number): number {
  return value ? 1 + varint(value) : 0;
}

function time(value: bigint): number {
  return value ? FIXED64 : 0;
}

function sum<Item>(items: Iterable<Item>, sizeOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += sizeOf(item);
  return total;
}
