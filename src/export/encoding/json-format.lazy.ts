import { ENVELOPES } from '../../model/otlp-json/envelope.ts';
import { stringify, type Json } from '../../model/otlp-json/write-value.ts';
import { recordToJson, resourceToJson, scopeToJson } from '../../model/otlp-json/write.ts';
import type { RecordOf, Signal } from '../../model/signal.ts';
import type { ByteString, Format } from './format.ts';

/** Only an id field can match: inside a string, the quotes would be escaped. */
const BAD_ID = /"(?:traceId":"(?![\da-f]{32}")|(?:spanId|parentSpanId)":"(?![\da-f]{16}"))/i;

/** `ending` follows each request. */
export function jsonFormat<S extends Signal>(signal: S, ending: string = ''): Format<RecordOf[S]> {
  const names = ENVELOPES[signal];
  const toJson = recordToJson[signal];
  return {
    separator: ',',
    write(writer, record) {
      const text = stringify(toJson(record));
      if (BAD_ID.test(text)) throw new RangeError('an id is not 16 or 32 hexadecimal digits long');
      writer.text(`,${text}`);
    },
    describeResource: (resource) => openList(resourceToJson(resource), names.scopes),
    describeScope: (scope) => openList(scopeToJson(scope), names.records),
    open: (level) => (level === 'request' ? openList({}, names.resources) : ''),
    close: (level) => (level === 'request' ? `]}${ending}` : ']}'),
  };
}

function openList(fields: Json, listName: string): ByteString {
  return Buffer.from(stringify({ ...fields, [listName]: [] }).slice(0, -2)).toString('latin1');
}
