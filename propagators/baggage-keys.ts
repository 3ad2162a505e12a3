import { propagation, type Context } from '@opentelemetry/api';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';

/** Makes a function that picks the baggage entries named by `keys`. A key that ends in `*` is a prefix. */
export function baggagePicker(keys: readonly string[]): (context: Context) => [key: string, value: string][] {
  const exact = new Set(keys);
  const prefixes = keys.filter((key) => key.endsWith('*')).map((key) => key.slice(0, -1));
  return (context) =>
    (propagation.getBaggage(context)?.getAllEntries() ?? [])
      .filter(([key]) => exact.has(key) || prefixes.some((prefix) => key.startsWith(prefix)))
      .map(([key, { value }]) => [key, value]);
}

/** Copies the named baggage entries onto each span. Callers set baggage, so it never replaces an attribute. */
export function baggageSpanProcessor(keys: readonly string[]): SpanProcessor {
  const pick = baggagePicker(keys);
  return {
    onStart(span, parentContext) {
      for (const [key, value] of pick(parentContext)) {
        if (!Object.hasOwn(span.attributes, key)) span.setAttribute(key, value);
      }
    },
    onEnd() {},
    forceFlush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
  };
}
