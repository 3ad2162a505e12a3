import { hostname } from 'node:os';
import { trace, type Attributes, type LogRecord } from '@opentelemetry/api';
import { flagsText, isFields, parseFields, type Fields, type LogKeys } from './ids.ts';

export interface LineFormat {
  /** The level's and the time's text, with which pino began the line. */
  head: string;
  messageKey: string;
  errorKey: string;
  nestedKey: string | null;
  parse: typeof parseFields;
}

type Content = Pick<LogRecord, 'body' | 'attributes' | 'eventName'>;

const HOSTNAME = hostname();
const EXCEPTION_ATTRIBUTES = {
  type: 'exception.type',
  message: 'exception.message',
  stack: 'exception.stacktrace',
};

/** Reads the finished line and never the app's objects, so `redact`, serialisers and formatters all hold. */
export function contentOf(line: string, format: LineFormat, keys: LogKeys): Content {
  const fields = fieldsAfterHead(line, format);
  if (!fields) return { body: line.trimEnd() };
  const { messageKey, errorKey, nestedKey } = format;
  const span = trace.getActiveSpan()?.spanContext();
  const attributes: Fields = {};
  let body: unknown;
  let eventName: string | undefined;

  /** Moves a field that has a place of its own in the record. */
  function lift(key: string, value: unknown): boolean {
    if (key === messageKey && body === undefined) body = value;
    else if (key === 'otel.event.name' && typeof value === 'string') eventName = value;
    else return key === errorKey && liftException(value, errorKey, attributes);
    return true;
  }

  for (const key in fields) {
    const value = fields[key];
    // The record's own fields and its resource say these.
    if ((key === 'pid' && value === process.pid) || (key === 'hostname' && value === HOSTNAME)) continue;
    if (span) {
      if (key === keys.traceId && value === span.traceId) continue;
      if (key === keys.spanId && value === span.spanId) continue;
      if (key === keys.traceFlags && value === flagsText(span.traceFlags)) continue;
    }
    if (key !== nestedKey && key !== '__proto__' && !lift(key, value)) attributes[key] = value;
  }
  if (nestedKey && Object.hasOwn(fields, nestedKey)) {
    const nested = fields[nestedKey];
    if (isFields(nested)) for (const key in nested) if (lift(key, nested[key])) delete nested[key];
    if (!isFields(nested) || Object.keys(nested).length > 0) attributes[nestedKey] = nested;
  }
  return { body: body as LogRecord['body'], attributes: attributes as Attributes, eventName };
}

function fieldsAfterHead(line: string, { head, parse }: LineFormat): Fields | undefined {
  if (line.startsWith(head)) {
    const fields = parse(`{${line.slice(head.length + (line[head.length] === ',' ? 1 : 0))}`);
    if (fields) return fields;
  }
  // A `streamWrite` hook has rewritten the line.
  const fields = parse(line);
  if (fields) for (const key in parseFields(`${head}}`)) delete fields[key];
  return fields;
}

/** What the conventions have no attribute for, such as `code`, stays under the error's key. */
function liftException(error: unknown, errorKey: string, attributes: Fields): boolean {
  if (typeof error === 'string') {
    attributes['exception.message'] = error;
    return true;
  }
  if (!isFields(error) || (typeof error.message !== 'string' && typeof error.stack !== 'string'))
    return false;
  for (const [field, attribute] of Object.entries(EXCEPTION_ATTRIBUTES)) {
    if (typeof error[field] !== 'string') continue;
    if (error[field]) attributes[attribute] = error[field];
    delete error[field];
  }
  if (Object.keys(error).length > 0) attributes[errorKey] = error;
  return true;
}
