import {
  INVALID_SPANID,
  INVALID_TRACEID,
  trace,
  type TextMapPropagator,
  type TraceState,
} from '@opentelemetry/api';
import { listValue, singleValue, spanContextToInject } from './shared.ts';
import { parseTraceState, W3CTraceState } from './trace-state.ts';

// A later version may add fields. A comma there means that the header came twice.
const TRACEPARENT = /^[ \t]*([0-9a-f]{2})-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})(?:(-)[^,]*|[ \t]*)$/;
/** Sampled and random. The standard has every other bit cleared. */
const KNOWN_FLAGS = 0x03;

/** W3C Trace Context, level 2: `traceparent` and `tracestate`. */
export function traceContextPropagator(): TextMapPropagator {
  return {
    inject(context, carrier, setter) {
      const spanContext = spanContextToInject(context);
      if (!spanContext) return;
      const { traceId, spanId, traceFlags, traceState } = spanContext;
      setter.set(
        carrier,
        'traceparent',
        `00-${traceId.toLowerCase()}-${spanId.toLowerCase()}-0${traceFlags & KNOWN_FLAGS}`,
      );
      const state = traceState && wellFormed(traceState);
      if (state) setter.set(carrier, 'tracestate', state);
    },

    extract(context, carrier, getter) {
      const header = singleValue(getter.get(carrier, 'traceparent'));
      const match = header === undefined ? null : TRACEPARENT.exec(header);
      if (!match) return context;
      const version = match[1]!;
      const traceId = match[2]!;
      const spanId = match[3]!;
      if (version === 'ff' || (version === '00' && match[5])) return context;
      if (traceId === INVALID_TRACEID || spanId === INVALID_SPANID) return context;
      const state = listValue(getter.get(carrier, 'tracestate'));
      return trace.setSpanContext(context, {
        traceId,
        spanId,
        traceFlags: parseInt(match[4]!, 16) & KNOWN_FLAGS,
        isRemote: true,
        traceState: state ? parseTraceState(state) : undefined,
      });
    },

    fields: () => ['traceparent', 'tracestate'],
  };
}

/** Other implementations let `set` store anything. */
function wellFormed(state: TraceState): string | undefined {
  return (state instanceof W3CTraceState ? state : parseTraceState(state.serialize()))?.serialize();
}
