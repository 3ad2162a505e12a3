import {
  createContextKey,
  isSpanContextValid,
  trace,
  type Context,
  type SpanContext,
} from '@opentelemetry/api';

// The key of `@opentelemetry/core`, which is too heavy to load for this.
const SUPPRESS_TRACING = createContextKey('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

export function isSuppressed(context: Context): boolean {
  return context.getValue(SUPPRESS_TRACING) === true;
}

export function spanContextToInject(context: Context): SpanContext | undefined {
  const spanContext = trace.getSpanContext(context);
  return spanContext && isSpanContextValid(spanContext) && !isSuppressed(context) ? spanContext : undefined;
}

/** A header that may appear once. A carrier can hold anything, whatever its getter's type says. */
export function singleValue(header: unknown): string | undefined {
  const value: unknown = Array.isArray(header) && header.length === 1 ? header[0] : header;
  return typeof value === 'string' ? value : undefined;
}

/** A header whose repeats make one comma-separated list. */
export function listValue(header: unknown): string | undefined {
  if (Array.isArray(header)) return header.filter((item) => typeof item === 'string').join(',');
  return typeof header === 'string' ? header : undefined;
}

/** HTTP's optional white space is narrower than what `trim` removes. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && (text[start] === ' ' || text[start] === '\t')) start++;
  while (end > start && (text[end - 1] === ' ' || text[end - 1] === '\t')) end--;
  return text.slice(start, end);
}

export function percentEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** Never throws: bytes that are not UTF-8 become U+FFFD, and a stray `%` stays. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
