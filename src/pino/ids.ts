import { isSpanContextValid, trace, type Span } from '@opentelemetry/api';

/** The names of the fields that tie a line to its span. */
export interface LogKeys {
  traceId: string;
  spanId: string;
  traceFlags: string;
}

export type Fields = Record<string, unknown>;

export function resolveKeys(keys: Partial<LogKeys> = {}): LogKeys {
  return {
    traceId: keys.traceId || 'trace_id',
    spanId: keys.spanId || 'span_id',
    traceFlags: keys.traceFlags || 'trace_flags',
  };
}

export function activeValidSpan(): Span | undefined {
  const span = trace.getActiveSpan();
  return span && isSpanContextValid(span.spanContext()) ? span : undefined;
}

export function flagsText(flags: number): string {
  return flags === 1 ? '01' : (flags & 0xff).toString(16).padStart(2, '0');
}

export function idFields(span: Span, keys: LogKeys): Fields {
  const { traceId, spanId, traceFlags } = span.spanContext();
  return { [keys.traceId]: traceId, [keys.spanId]: spanId, [keys.traceFlags]: flagsText(traceFlags) };
}

const NONE: readonly string[] = [];

/** Makes a function that says which of our keys a logger's serialised bindings hold already. */
export function boundKeyFinder(keys: LogKeys): (bindings: string) => readonly string[] {
  const names = Object.values(keys) as string[];
  const needles = names.map((name) => `,${JSON.stringify(name)}:`);
  let lastBindings = '';
  let lastFound = NONE;
  return (bindings) => {
    if (bindings === lastBindings) return lastFound;
    lastBindings = bindings;
    // A match may lie inside a bound object, which only parsing tells.
    const bound =
      needles.some((needle) => bindings.includes(needle)) && parseFields(`{${bindings.slice(1)}}`);
    return (lastFound = bound ? names.filter((name) => Object.hasOwn(bound, name)) : NONE);
  };
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseFields(json: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
