import { resourceFromAttributes } from '@opentelemetry/resources';
import { TracerProvider, type SpanProcessor } from '@opentelemetry/sdk-trace';
import { mapToJs } from '../model/js-value.ts';
import { bridgeSpans } from './bridge.ts';
import { callHooks } from './hooks.ts';
import type { SpanHook, TracingSettings } from './settings.ts';

/** Upstream's tracer in the place of ours, for `OTEL_NODE_USE_UPSTREAM=tracer`. */
export function upstreamTracerProvider(settings: TracingSettings): TracerProvider {
  const { sampler, ids, limits, guards, resource, sink } = settings;
  const shielded: SpanHook = {
    onStart: (span, context) => callHooks(settings, 'onStart', span, context),
    onEnding: (span) => callHooks(settings, 'onEnding', span),
  };
  const processor: SpanProcessor = {
    ...bridgeSpans({ guards, sink, hooks: [shielded], ownsSpans: true, resourceOf: () => resource.current }),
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
