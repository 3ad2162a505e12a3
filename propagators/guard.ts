import { trace, type TextMapGetter, type TextMapPropagator } from '@opentelemetry/api';
import { isSuppressed } from './shared.ts';

/** Gives one of upstream's propagators only text, and lower-cases the ids that it finds, as OTLP and W3C need. */
export function guarded(propagator: TextMapPropagator): TextMapPropagator {
  return {
    inject(context, carrier, setter) {
      if (!isSuppressed(context)) propagator.inject(context, carrier, setter);
    },
    extract(context, carrier, getter) {
      const extracted = propagator.extract(context, carrier, textOnly(getter));
      const found = trace.getSpanContext(extracted);
      if (!found || found === trace.getSpanContext(context)) return extracted;
      const ids = { traceId: found.traceId.toLowerCase(), spanId: found.spanId.toLowerCase() };
      return trace.setSpanContext(extracted, { ...found, ...ids });
    },
    fields: () => propagator.fields(),
  };
}

function textOnly(getter: TextMapGetter): TextMapGetter {
  return {
    keys: (carrier) => getter.keys(carrier),
    get(carrier, key) {
      const header: unknown = getter.get(carrier, key);
      const value: unknown = Array.isArray(header) ? header[0] : header;
      return typeof value === 'string' ? value : undefined;
    },
  };
}
