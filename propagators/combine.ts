import { diag, trace, type Context, type TextMapPropagator } from '@opentelemetry/api';

/** Injects every format. On extraction a later format wins. A failure in one reaches neither the app nor the rest. */
export function combinePropagators(propagators: readonly TextMapPropagator[]): TextMapPropagator {
  return {
    inject(context, carrier, setter) {
      for (const propagator of propagators) {
        try {
          propagator.inject(context, carrier, setter);
        } catch (error) {
          diag.warn('A propagator could not write its headers', error);
        }
      }
    },
    extract(context, carrier, getter) {
      for (const propagator of propagators) {
        try {
          const extracted = propagator.extract(context, carrier, getter);
          if (extracted !== context) context = keepRicherParent(context, extracted);
        } catch (error) {
          diag.warn('A propagator could not read its headers', error);
        }
      }
      return context;
    },
    fields: () => [...new Set(propagators.flatMap((propagator) => propagator.fields()))],
  };
}

/** When two formats name the same parent, the one without `tracestate` or the random flag must not erase them. */
function keepRicherParent(before: Context, after: Context): Context {
  const earlier = trace.getSpanContext(before);
  const later = earlier?.isRemote ? trace.getSpanContext(after) : undefined;
  if (!earlier || !later || later === earlier) return after;
  if (later.traceId !== earlier.traceId || later.spanId !== earlier.spanId) return after;
  return trace.setSpanContext(after, {
    ...later,
    traceFlags: later.traceFlags | (earlier.traceFlags & 0x02),
    traceState: later.traceState ?? earlier.traceState,
  });
}
