import type { LogRecord } from '../log.ts';
import type { Origin, Resource, Scope } from '../origin.ts';
import { SIGNALS, type RecordOf, type Signal } from '../signal.ts';
import type { SpanRecord } from '../span.ts';
import { ENVELOPES } from './envelope.ts';
import { Field, OtlpJsonError } from './fields.ts';
import { readMetric } from './read-metric.ts';
import { readAttributes, readIds, readValue } from './read-value.ts';

export type SignalRecords<S extends Signal = Signal> = { [K in S]: { signal: K; records: RecordOf[K][] } }[S];

const SPAN_KINDS = ['UNSPECIFIED', 'INTERNAL', 'SERVER', 'CLIENT', 'PRODUCER', 'CONSUMER'].map(
  (name) => `SPAN_KIND_${name}`,
);
const STATUS_CODES = ['UNSET', 'OK', 'ERROR'].map((name) => `STATUS_CODE_${name}`);
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL']
  .flatMap((name) => [name, `${name}2`, `${name}3`, `${name}4`])
  .toSpliced(0, 0, 'UNSPECIFIED')
  .map((name) => `SEVERITY_NUMBER_${name}`);
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const readers: { [S in Signal]: (field: Field, origin: Origin) => RecordOf[S] } = {
  traces: readSpan,
  logs: readLog,
  metrics: readMetric,
};

/** Reads one export request. With no `signal`, the document has to show which it is. */
export function fromOtlpJson<S extends Signal = Signal>(text: string, signal?: S): SignalRecords<S> {
  return fromOtlpObject(parseExactly(text.replace(/^\ufeff/, '')), signal);
}

/** The same for a document that is parsed already. */
export function fromOtlpObject<S extends Signal = Signal>(document: unknown, expected?: S): SignalRecords<S> {
  const root = new Field(document);
  const found = SIGNALS.filter((name) => name === expected || root.get(ENVELOPES[name].resources).present);
  if (found.length !== 1) {
    const wanted = expected
      ? ENVELOPES[expected].resources
      : 'one of resourceSpans, resourceLogs and resourceMetrics';
    const others = found.filter((name) => name !== expected).map((name) => ENVELOPES[name].resources);
    throw new OtlpJsonError(`The document: expected ${wanted}, found ${others.join(' and ') || 'none'}`);
  }
  const signal = found[0]!;
  const names = ENVELOPES[signal];
  const records = root.get(names.resources).list((outer) => {
    const resource: Resource = {
      ...readAttributes(outer.get('resource')),
      schemaUrl: outer.get('schemaUrl').string(),
    };
    return outer.get(names.scopes).list((inner) => {
      const origin = { resource, scope: readScope(inner) };
      return inner.get(names.records).list((item) => readers[signal](item, origin));
    });
  });
  return { signal, records: records.flat(2) } as SignalRecords<S>;
}

/** `JSON.parse` rounds a long integer, so a document that has one is read again with each in quotes. */
function parseExactly(text: string): unknown {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new OtlpJsonError(`Not valid JSON: ${(error as Error).message}`);
  }
  if (!/[:,[]\s*-?\d{16}/.test(text)) return document;
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token)),
  );
}

function readScope(group: Field): Scope {
  const scope = group.get('scope');
  return {
    name: scope.get('name').string(),
    version: scope.get('version').string(),
    ...readAttributes(scope),
    schemaUrl: group.get('schemaUrl').string(),
  };
}

function readSpan(span: Field, origin: Origin): SpanRecord {
  return {
    ...origin,
    ...readIds(span),
    parentSpanId: span.get('parentSpanId').id(16),
    traceState: span.get('traceState').string(),
    flags: span.get('flags').uint32(),
    name: span.get('name').string(),
    kind: span.get('kind').enumeration(SPAN_KINDS),
    startTime: span.get('startTimeUnixNano').time(),
    endTime: span.get('endTimeUnixNano').time(),
    ...readAttributes(span),
    events: span.get('events').list((event) => ({
      time: event.get('timeUnixNano').time(),
      name: event.get('name').string(),
      ...readAttributes(event),
    })),
    droppedEventsCount: span.get('droppedEventsCount').uint32(),
    links: span.get('links').list((link) => ({
      ...readIds(link),
      traceState: link.get('traceState').string(),
      flags: link.get('flags').uint32(),
      ...readAttributes(link),
    })),
    droppedLinksCount: span.get('droppedLinksCount').uint32(),
    statusCode: span.get('status').get('code').enumeration(STATUS_CODES),
    statusMessage: span.get('status').get('message').string(),
  };
}

function readLog(log: Field, origin: Origin): LogRecord {
  return {
    ...origin,
    time: log.get('timeUnixNano').time(),
    observedTime: log.get('observedTimeUnixNano').time(),
    severityNumber: log.get('severityNumber').enumeration(SEVERITIES),
    severityText: log.get('severityText').string(),
    eventName: log.get('eventName').string(),
    body: readValue(log.get('body')),
    ...readAttributes(log),
    ...readIds(log),
    flags: log.get('flags').uint32(),
  };
}
