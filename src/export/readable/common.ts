import { createTraceState, type Attributes, type SpanContext } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import { resourceFromAttributes, type Resource as UpstreamResource } from '@opentelemetry/resources';
import { mapToJs } from '../../model/js-value.ts';
import type { Resource, Scope } from '../../model/origin.ts';
import type { ValueMap } from '../../model/value.ts';

// Upstream's serializers group by identity, so each resource and scope is converted once.
const resources = new WeakMap<Resource, UpstreamResource>();
const scopes = new WeakMap<Scope, InstrumentationScope>();

export function toAttributes(map: ValueMap): Attributes {
  return mapToJs(map) as Attributes;
}

export function toUpstreamResource(resource: Resource): UpstreamResource {
  let converted = resources.get(resource);
  if (!converted) {
    converted = resourceFromAttributes(toAttributes(resource.attributes), {
      schemaUrl: resource.schemaUrl || undefined,
    });
    resources.set(resource, converted);
  }
  return converted;
}

export function toUpstreamScope(scope: Scope): InstrumentationScope {
  let converted = scopes.get(scope);
  if (!converted) {
    const { name, version, schemaUrl, attributes, droppedAttributesCount } = scope;
    converted = {
      name,
      version: version || undefined,
      schemaUrl: schemaUrl || undefined,
      ...(attributes.size > 0 && { attributes: toAttributes(attributes), droppedAttributesCount }),
    };
    scopes.set(scope, converted);
  }
  return converted;
}

export function toSpanContext(
  traceId: string,
  spanId: string,
  flags: number,
  traceState: string = '',
): SpanContext {
  return {
    traceId,
    spanId,
    traceFlags: flags & 0xff,
    ...(traceState && { traceState: createTraceState(traceState) }),
  };
}
