import type { LogRecord } from '../../model/log.ts';
import type { Value } from '../../model/value.ts';
import { asString } from '../runtime/coerce.ts';
import type { Frame } from '../runtime/frame.ts';
import { valueAsString } from '../runtime/stringify.ts';
import {
  type Field,
  type Fields,
  idFields,
  INT32,
  propertiesOf,
  STRING,
  TIME,
  UINT32,
  UNIX_NANO,
} from './field.ts';
import { asContainer, readKeys, store, writeKeys } from './keys.ts';
import { mapField } from './map-field.ts';

export const logEnums: Record<string, number> = Object.fromEntries(
  ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL']
    .flatMap((level) => [level, `${level}2`, `${level}3`, `${level}4`])
    .toSpliced(0, 0, 'UNSPECIFIED')
    .map((name, number) => [`SEVERITY_NUMBER_${name}`, number]),
);

const logOf = (frame: Frame): LogRecord => frame.record as LogRecord;
const property = propertiesOf(logOf);

const body: Field = {
  get: (frame) => logOf(frame).body,
  set(frame, value, owned) {
    const slot: Value[] = [logOf(frame).body];
    try {
      store(slot, 0, value, owned);
    } finally {
      logOf(frame).body = slot[0]!;
    }
  },
  index: (keys) => ({
    get: (frame) => readKeys(frame, logOf(frame).body, keys),
    set: (frame, value, owned) => writeKeys(frame, asContainer(logOf(frame).body), keys, value, owned),
  }),
};

export const logFields: Fields = {
  body,
  'body.string': property('body', { read: valueAsString, write: asString }),
  attributes: mapField(
    (frame) => logOf(frame).attributes,
    (frame, map) => (logOf(frame).attributes = map),
  ),
  severity_number: { ...property('severityNumber', INT32), get: (frame) => logOf(frame).severityNumber },
  severity_text: property('severityText', STRING),
  event_name: property('eventName', STRING),
  time: property('time', TIME),
  observed_time: property('observedTime', TIME),
  time_unix_nano: property('time', UNIX_NANO),
  observed_time_unix_nano: property('observedTime', UNIX_NANO),
  ...idFields('trace_id', 'pcommon.TraceID', (codec) => property('traceId', codec)),
  ...idFields('span_id', 'pcommon.SpanID', (codec) => property('spanId', codec)),
  flags: property('flags', UINT32),
  dropped_attributes_count: property('droppedAttributesCount', UINT32),
};
