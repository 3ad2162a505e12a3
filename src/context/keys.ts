// The API and the SDK make their keys with Symbol.for, so these are the same keys without the imports.
export const SPAN_KEY = Symbol.for('OpenTelemetry Context Key SPAN');
export const BAGGAGE_KEY = Symbol.for('OpenTelemetry Baggage Key');
export const SUPPRESS_KEY = Symbol.for('OpenTelemetry SDK Context Key SUPPRESS_TRACING');
export const RPC_METADATA_KEY = Symbol.for('OpenTelemetry SDK Context Key RPC_METADATA');

/** In the context that stands in for a stale one: the stale one. */
export const STALE_KEY = Symbol.for('@org/otel.stale-context');
/** The `performance.now()` until which a context is exempt from the stale-context guard. */
export const VALID_UNTIL_KEY = Symbol.for('@org/otel.valid-until');

export const GUARD_REASON = 'leak_guard.reason';
