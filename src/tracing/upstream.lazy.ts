import { resourceFromAttributes } from '@opentelemetry/resources';
import { TracerProvider, type SpanProcessor } from '@opentelemetry/sdk-trace';
import { mapToJs } from '../model/js-value.ts';
import { bridgeSpans } from './bridge.ts';
import type { TracingSettings } from './settings.ts';

/** Upstream's tracer in the place of ours, for `OTEL_NODE_USE_UPSTREAM=tracer`. */
export function upstreamTracerProvider({
  sampler,
  ids,
  limits,
  hooks,
  guards,
  resource,
  sink,
}: TracingSettings): TracerProvider {
  const bridge = bridgeSpans({ guards, sink, ownsSpans: true, resourceOf: () => resource.current });
  const processor: SpanProcessor = {
    onStart(span, context) {
      bridge.onStart(span, context);
      for (const hook of hooks) hook.onStart?.(span, context);
    },
    onEnding(span) {
      for (const hook of hooks) hook.onEnding?.(span);
    },
    onEnd: bridge.onEnd,
    forceFlush: async () => {},
    shutdown: async () => {},
  };
  return new TracerProvider({
    resource: resourceFromAttributes(mapToJs(resource.current.attributes)),
    sampler,
    idGenerator: ids,
    spanProcessors: [processor],
    spanLimits: {
      attributeCountLimit: limits.span.count,
      attributeValueLengthLimit: limits.span.valueLength,
      attributePerEventCountLimit: limits.event.count,
      attributePerLinkCountLimit: limits.link.count,
      eventCountLimit: limits.eventCount,
      linkCountLimit: limits.linkCount,
    },
  });
}
