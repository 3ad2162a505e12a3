import { printable } from '../../diagnostics/printable.ts';
import type { LogRecord } from '../../model/log.ts';
import type { Origin } from '../../model/origin.ts';
import { FLAG_REMOTE, type SpanEvent, type SpanRecord } from '../../model/span.ts';
import { toNumber, type Value, type ValueMap } from '../../model/value.ts';
import type { Style } from './terminal.ts';

const MAX_NAME = 200;
const MAX_TEXT = 1000;
const MAX_NOTES = 64;
const STACK_FRAMES = 3;
const STATUS_ERROR = 2;
const LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];
const LEVEL_STYLES: Style[] = ['dim', 'dim', 'green', 'yellow', 'red', 'red'];
const TARGET_KEYS = ['url.full', 'http.url', 'db.query.text', 'db.statement'];

/** A line under a span. All text in this file's types is already escaped and of bounded length. */
export interface Note {
  time: bigint;
  label: string;
  style: Style;
  text: string;
}

export interface LogEntry {
  traceId: string;
  spanId: string;
  service: string;
  notes: Note[];
}

export interface SpanEntry extends LogEntry {
  parentSpanId: string;
  parentIsRemote: boolean;
  name: string;
  /** What tells this span from others of its name: the status code, the URL, the query. */
  detail: string;
  startTime: bigint;
  endTime: bigint;
  failed: boolean;
}

export function spanEntry(span: SpanRecord, allAttributes: boolean): SpanEntry {
  const { traceId, spanId, parentSpanId, startTime } = span;
  const failed = span.statusCode === STATUS_ERROR;
  const endTime = span.endTime > startTime ? span.endTime : startTime;
  const notes = [
    ...Array.from(allAttributes ? span.attributes : [], (pair) => note(0n, '', 'dim', formatPairs([pair]))),
    ...span.links.map((link) => note(0n, 'link', 'dim', `to span ${link.spanId} of trace ${link.traceId}`)),
    ...span.events.flatMap(eventNotes),
  ];
  if (notes.length > MAX_NOTES) {
    notes.splice(MAX_NOTES, Infinity, note(endTime, '', 'dim', `… ${notes.length - MAX_NOTES} more lines`));
  }
  const message = bounded(span.statusMessage, MAX_TEXT);
  if (failed && message && !notes.some(({ style, text }) => style === 'red' && text.includes(message))) {
    notes.push({ time: endTime, label: '✗', style: 'red', text: message });
  }
  return {
    traceId,
    spanId,
    parentSpanId,
    parentIsRemote: (span.flags & FLAG_REMOTE) !== 0,
    service: serviceOf(span),
    name: bounded(span.name, MAX_NAME) || '(no name)',
    detail: bounded(detailOf(span), MAX_NAME),
    startTime,
    endTime,
    failed,
    notes,
  };
}

export function logEntry(log: LogRecord): LogEntry {
  const level = Math.floor((log.severityNumber - 1) / 4);
  const label = LEVELS[level] ?? (bounded(log.severityText.toUpperCase(), 8) || 'LOG');
  const time = log.time || log.observedTime;
  const body = typeof log.body === 'string' ? log.body : log.body === null ? '' : formatValue(log.body);
  const fields = formatPairs([...log.attributes].filter(([key]) => key !== 'exception.stacktrace'));
  const text = [log.eventName, body, fields].filter(Boolean).join('  ');
  const notes = [note(time, label, LEVEL_STYLES[level] ?? 'dim', text), ...stackNotes(time, log.attributes)];
  return { traceId: log.traceId, spanId: log.spanId, service: serviceOf(log), notes };
}

/** Roughly the bytes that an entry keeps alive. */
export function weightOf(entry: LogEntry): number {
  return entry.notes.reduce((total, { text }) => total + 100 + 2 * text.length, 1000);
}

function eventNotes({ time, name, attributes }: SpanEvent): Note[] {
  if (name !== 'exception') return [note(time, 'event', 'cyan', `${name}  ${formatPairs([...attributes])}`)];
  const parts = [textOf(attributes, 'exception.type'), textOf(attributes, 'exception.message')];
  return [note(time, '✗', 'red', parts.filter(Boolean).join(': ') || name), ...stackNotes(time, attributes)];
}

/** The first frames that are the app's own. */
function stackNotes(time: bigint, attributes: ValueMap): Note[] {
  return textOf(attributes, 'exception.stacktrace')
    .split('\n', 100)
    .filter((line) => /^\s+at /.test(line) && !/node_modules|[ (]node:/.test(line))
    .slice(0, STACK_FRAMES)
    .map((line) => note(time, ' ', 'dim', line.trim()));
}

function detailOf({ name, attributes }: SpanRecord): string {
  const status = textOf(attributes, 'http.response.status_code') || textOf(attributes, 'http.status_code');
  const route = textOf(attributes, 'http.route');
  const path = route && name.includes(route) ? '' : route || textOf(attributes, 'url.path');
  const target = TARGET_KEYS.map((key) => textOf(attributes, key)).find(Boolean) ?? path;
  return `${status} ${target.replace(/^https?:\/\//, '').replace(/[ \t\r\n]+/g, ' ')}`;
}

function note(time: bigint, label: string, style: Style, text: string): Note {
  return { time, label, style, text: bounded(text, MAX_TEXT) };
}

function serviceOf({ resource }: Origin): string {
  return bounded(textOf(resource.attributes, 'service.name'), MAX_NAME) || 'unknown_service';
}

function textOf(attributes: ValueMap, key: string): string {
  const value = attributes.get(key) ?? '';
  return typeof value === 'string' ? value : formatValue(value);
}

function formatPairs(pairs: [string, Value][]): string {
  return pairs.map(([key, value]) => `${key}=${formatValue(value)}`).join(' ');
}

function formatValue(value: Value): string {
  if (typeof value === 'string') return /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Map) return `{${formatPairs([...value])}}`;
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  return value instanceof Uint8Array ? `0x${Buffer.from(value).toString('hex')}` : toNumber(value).toFixed(1);
}

/** Copies, because a slice would keep the whole of a huge string alive. */
function bounded(text: string, limit: number): string {
  const safe = printable(text.slice(0, limit + 1)).replace(/^ +| +$/g, '');
  const isCut = text.length > limit || safe.length > limit;
  return Buffer.from(isCut ? `${safe.slice(0, limit)}…` : safe).toString();
}
