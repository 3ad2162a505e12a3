import type { SpanEvent, SpanLink, SpanRecord } from '../../model/span.ts';
import { writeAttributes } from './protobuf-value.ts';
import { fixed32Tag, fixed64Tag, lengthTag, varintTag, type Writer } from './writer.ts';

export function writeSpan(writer: Writer, span: SpanRecord): void {
  writer.id(lengthTag(1), span.traceId, 16);
  writer.id(lengthTag(2), span.spanId, 8);
  writer.optionalString(lengthTag(3), span.traceState);
  writer.id(lengthTag(4), span.parentSpanId, 8);
  writer.optionalString(lengthTag(5), span.name);
  writer.optionalUnsigned(varintTag(6), span.kind | 0);
  writer.time(fixed64Tag(7), span.startTime);
  writer.time(fixed64Tag(8), span.endTime);
  writeAttributes(writer, lengthTag(9), span.attributes);
  writer.optionalUnsigned(varintTag(10), span.droppedAttributesCount >>> 0);
  for (const event of span.events) writeEvent(writer, event);
  writer.optionalUnsigned(varintTag(12), span.droppedEventsCount >>> 0);
  for (const link of span.links) writeLink(writer, link);
  writer.optionalUnsigned(varintTag(14), span.droppedLinksCount >>> 0);
  const status = writer.begin(lengthTag(15));
  writer.optionalString(lengthTag(2), span.statusMessage);
  writer.optionalUnsigned(varintTag(3), span.statusCode | 0);
  writer.end(status);
  writer.optionalFixed32(fixed32Tag(16), span.flags);
}

function writeEvent(writer: Writer, event: SpanEvent): void {
  const start = writer.begin(lengthTag(11));
  writer.time(fixed64Tag(1), event.time);
  writer.optionalString(lengthTag(2), event.name);
  writeAttributes(writer, lengthTag(3), event.attributes);
  writer.optionalUnsigned(varintTag(4), event.droppedAttributesCount >>> 0);
  writer.end(start);
}

function writeLink(writer: Writer, link: SpanLink): void {
  const start = writer.begin(lengthTag(13));
  writer.id(lengthTag(1), link.traceId, 16);
  writer.id(lengthTag(2), link.spanId, 8);
  writer.optionalString(lengthTag(3), link.traceState);
  writeAttributes(writer, lengthTag(4), link.attributes);
  writer.optionalUnsigned(varintTag(5), link.droppedAttributesCount >>> 0);
  writer.optionalFixed32(fixed32Tag(6), link.flags);
  writer.end(start);
}
