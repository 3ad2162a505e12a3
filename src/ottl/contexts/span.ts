import type { SpanRecord } from '../../model/span.ts';
import { asInt, asString, wrongType } from '../runtime/coerce.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Frame } from '../runtime/frame.ts';
import { Structure } from '../runtime/values.ts';
import {
  type Codec,
  type Fields,
  idFields,
  INT32,
  propertiesOf,
  STRING,
  structure,
  TIME,
  UINT32,
  UNIX_NANO,
} from './field.ts';
import { mapField } from './map-field.ts';
import { traceStateField } from './trace-state.ts';

const KINDS = ['Unspecified', 'Internal', 'Server', 'Client', 'Producer', 'Consumer'];
const KIND_SYMBOLS = KINDS.map((kind) => `SPAN_KIND_${kind.toUpperCase()}`);

export const spanEnums: Record<string, number> = {
  ...Object.fromEntries(KIND_SYMBOLS.map((symbol, kind) => [symbol, kind])),
  STATUS_CODE_UNSET: 0,
  STATUS_CODE_OK: 1,
  STATUS_CODE_ERROR: 2,
};

function kindNamed(names: string[]): Codec<number> {
  return {
    read: (kind) => names[kind] ?? '',
    write(value) {
      const kind = names.indexOf(asString(value));
      if (kind < 0) throw new OttlError(`a span kind is one of ${names.join(', ')}`);
      return kind;
    },
  };
}

/** Unlike every other counter and flag set, these are checked and do not wrap around. */
const SPAN_FLAGS: Codec<number> = {
  read: UINT32.read,
  write(value) {
    if (UINT32.write(value) === asInt(value)) return value as number;
    throw new OttlError('the flags of a span are from 0 to 4294967295');
  },
};

const spanOf = (frame: Frame): SpanRecord => frame.record as SpanRecord;
const property = propertiesOf(spanOf);

// The fields that most rules read have a getter of their own, which V8 makes several times faster.
export const spanFields: Fields = {
  name: { ...property('name', STRING), get: (frame) => spanOf(frame).name },
  attributes: mapField(
    (frame) => spanOf(frame).attributes,
    (frame, map) => (spanOf(frame).attributes = map),
  ),
  kind: { ...property('kind', INT32), get: (frame) => spanOf(frame).kind },
  'kind.string': property('kind', kindNamed(KINDS)),
  'kind.deprecated_string': property('kind', kindNamed(KIND_SYMBOLS)),
  ...idFields('trace_id', 'pcommon.TraceID', (codec) => property('traceId', codec)),
  ...idFields('span_id', 'pcommon.SpanID', (codec) => property('spanId', codec)),
  ...idFields('parent_span_id', 'pcommon.SpanID', (codec) => property('parentSpanId', codec)),
  trace_state: traceStateField(property('traceState', STRING)),
  flags: property('flags', SPAN_FLAGS),
  status: {
    get: (frame) => new Structure('ptrace.Status', spanOf(frame)),
    // The only status within a rule's reach is the span's own, so there is nothing to copy.
    set(_frame, value) {
      if (!(value instanceof Structure) || value.goType !== 'ptrace.Status')
        wrongType('a ptrace.Status', value);
    },
  },
  'status.code': { ...property('statusCode', INT32), get: (frame) => spanOf(frame).statusCode },
  'status.message': property('statusMessage', STRING),
  start_time: { ...property('startTime', TIME), get: (frame) => TIME.read(spanOf(frame).startTime) },
  end_time: { ...property('endTime', TIME), get: (frame) => TIME.read(spanOf(frame).endTime) },
  start_time_unix_nano: property('startTime', UNIX_NANO),
  end_time_unix_nano: property('endTime', UNIX_NANO),
  events: property('events', structure('ptrace.SpanEventSlice')),
  links: property('links', structure('ptrace.SpanLinkSlice')),
  dropped_attributes_count: property('droppedAttributesCount', UINT32),
  dropped_events_count: property('droppedEventsCount', UINT32),
  dropped_links_count: property('droppedLinksCount', UINT32),
};

function noEventIndex(): never {
  throw new OttlError("event_index has no value in the Collector's filter and transform processors");
}

const eventProperty = propertiesOf((frame) => frame.event);

export const spanEventFields: Fields = {
  name: eventProperty('name', STRING),
  attributes: mapField(
    (frame) => frame.event!.attributes,
    (frame, map) => (frame.event!.attributes = map),
  ),
  time: eventProperty('time', TIME),
  time_unix_nano: eventProperty('time', UNIX_NANO),
  dropped_attributes_count: eventProperty('droppedAttributesCount', UINT32),
  event_index: { get: noEventIndex, set: noEventIndex },
};
