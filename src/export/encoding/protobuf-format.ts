import type { Resource, Scope } from '../../model/origin.ts';
import type { RecordOf, Signal } from '../../model/signal.ts';
import type { ByteString, Format } from './format.ts';
import { writeLog } from './protobuf-log.ts';
import { writeMetric } from './protobuf-metric.ts';
import { writeSpan } from './protobuf-span.ts';
import { writeAttributes } from './protobuf-value.ts';
import { lengthTag, varintTag, Writer } from './writer.ts';

const recordWriters: { [S in Signal]: (writer: Writer, record: RecordOf[S]) => void } = {
  traces: writeSpan,
  logs: writeLog,
  metrics: writeMetric,
};
const scratch = new Writer();

/** The three signals' requests have the same field numbers around their records. */
export function protobufFormat<S extends Signal>(signal: S): Format<RecordOf[S]> {
  const writeRecord = recordWriters[signal];
  return {
    separator: '',
    write(writer, record) {
      const start = writer.beginLong(lengthTag(2));
      writeRecord(writer, record);
      writer.endLong(start);
    },
    describeResource,
    describeScope,
    open(level, size) {
      if (level === 'request') return '';
      scratch.position = 0;
      scratch.unsigned(lengthTag(level === 'resource' ? 1 : 2), size);
      return written();
    },
    close: () => '',
  };
}

function describeResource(resource: Resource): ByteString {
  return describe(resource.schemaUrl, () => {
    writeAttributes(scratch, lengthTag(1), resource.attributes);
    scratch.optionalUnsigned(varintTag(2), resource.droppedAttributesCount >>> 0);
  });
}

function describeScope(scope: Scope): ByteString {
  return describe(scope.schemaUrl, () => {
    scratch.optionalString(lengthTag(1), scope.name);
    scratch.optionalString(lengthTag(2), scope.version);
    writeAttributes(scratch, lengthTag(3), scope.attributes);
    scratch.optionalUnsigned(varintTag(4), scope.droppedAttributesCount >>> 0);
  });
}

function describe(schemaUrl: string, writeFields: () => void): ByteString {
  scratch.position = 0;
  const start = scratch.begin(lengthTag(1));
  writeFields();
  scratch.end(start);
  scratch.optionalString(lengthTag(3), schemaUrl);
  return written();
}

function written(): ByteString {
  return scratch.bytes.toString('latin1', 0, scratch.position);
}
