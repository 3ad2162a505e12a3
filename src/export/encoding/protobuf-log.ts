import type { LogRecord } from '../../model/log.ts';
import { writeAttributes, writeValue } from './protobuf-value.ts';
import { fixed32Tag, fixed64Tag, lengthTag, varintTag, type Writer } from './writer.ts';

export function writeLog(writer: Writer, log: LogRecord): void {
  writer.time(fixed64Tag(1), log.time);
  writer.optionalUnsigned(varintTag(2), log.severityNumber | 0);
  writer.optionalString(lengthTag(3), log.severityText);
  if (log.body !== null) writeValue(writer, lengthTag(5), log.body);
  writeAttributes(writer, lengthTag(6), log.attributes);
  writer.optionalUnsigned(varintTag(7), log.droppedAttributesCount >>> 0);
  writer.optionalFixed32(fixed32Tag(8), log.flags);
  writer.id(lengthTag(9), log.traceId, 16);
  writer.id(lengthTag(10), log.spanId, 8);
  writer.time(fixed64Tag(11), log.observedTime);
  writer.optionalString(lengthTag(12), log.eventName);
}
