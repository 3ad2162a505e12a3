import {
  isSpanContextValid,
  propagation,
  trace,
  type BaggageEntry,
  type Context,
  type TextMapPropagator,
} from '@opentelemetry/api';
import { encodeKey, MAX_BAGGAGE_BYTES, MAX_BAGGAGE_MEMBERS } from './baggage.ts';
import { isSuppressed, percentDecode, percentEncode, singleValue, spanContextToInject } from './shared.ts';

const TRACE_HEADER = 'uber-trace-id';
const BAGGAGE_PREFIX = 'uberctx-';
const TRACE_VALUE = /^([0-9a-f]{1,32}):([0-9a-f]{1,16}):[0-9a-f]{1,16}:([0-9a-f]{1,2})$/;
const LONGEST_TRACE_VALUE = 100;
const SAMPLED_OR_DEBUG = 0x03;

/** Jaeger's native format: `uber-trace-id`, and `uberctx-*` baggage within the limits of W3C Baggage. */
export function jaegerPropagator(): TextMapPropagator {
  return {
    inject(context, carrier, setter) {
      const span = spanContextToInject(context);
      if (span)
        setter.set(
          carrier,
          TRACE_HEADER,
          `${span.traceId}:${span.spanId}:0:0${span.traceFlags & 1}`.toLowerCase(),
        );
      if (isSuppressed(context)) return;
      const fits = budget();
      for (const [key, entry] of propagation.getBaggage(context)?.getAllEntries() ?? []) {
        if (!key || typeof entry?.value !== 'string') continue;
        const [name, value] = [encodeKey(key), percentEncode(entry.value)];
        if (fits(name, value)) setter.set(carrier, BAGGAGE_PREFIX + name, value);
      }
    },

    extract(context, carrier, getter) {
      context = withParent(context, singleValue(getter.get(carrier, TRACE_HEADER)));
      const fits = budget();
      const entries: [string, BaggageEntry][] = [];
      for (const header of getter.keys(carrier)) {
        if (!header.toLowerCase().startsWith(BAGGAGE_PREFIX)) continue;
        const [key, value] = [header.slice(BAGGAGE_PREFIX.length), singleValue(getter.get(carrier, header))];
        if (key && value !== undefined && fits(key, value))
          entries.push([percentDecode(key), { value: percentDecode(value) }]);
      }
      if (entries.length === 0) return context;
      const merged = [...(propagation.getBaggage(context)?.getAllEntries() ?? []), ...entries];
      return propagation.setBaggage(context, propagation.createBaggage(Object.fromEntries(merged)));
    },

    fields: () => [TRACE_HEADER],
  };
}

function withParent(context: Context, header: string | undefined): Context {
  if (header === undefined || header.length > LONGEST_TRACE_VALUE) return context;
  const match = TRACE_VALUE.exec(percentDecode(header).trim().toLowerCase());
  if (!match) return context;
  const parent = {
    traceId: match[1]!.padStart(32, '0'),
    spanId: match[2]!.padStart(16, '0'),
    traceFlags: parseInt(match[3]!, 16) & SAMPLED_OR_DEBUG ? 1 : 0,
    isRemote: true,
  };
  return isSpanContextValid(parent) ? trace.setSpanContext(context, parent) : context;
}

function budget(): (key: string, value: string) => boolean {
  let [members, bytes] = [MAX_BAGGAGE_MEMBERS, MAX_BAGGAGE_BYTES];
  return (key, value) => {
    const size = BAGGAGE_PREFIX.length + key.length + value.length;
    if (members === 0 || size > bytes) return false;
    members--;
    bytes -= size;
    return true;
  };
}
