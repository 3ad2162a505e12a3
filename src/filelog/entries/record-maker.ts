import type { LogRecord } from '../../model/log.ts';
import { makeResource, makeScope, type Resource, type Scope } from '../../model/origin.ts';
import type { ValueMap } from '../../model/value.ts';
import { sameValue } from '../../ottl/runtime/compare.ts';
import type { Entry } from './entry.ts';

// The Collector's own, so that a rule on the scope means the same in both places.
const DEFAULT_SCOPE = makeScope(
  'github.com/open-telemetry/opentelemetry-collector-contrib/receiver/filelogreceiver',
  '0.165.0',
);
const REMEMBERED_RESOURCES = 16;
const REMEMBERED_SCOPES = 256;

/** Turns entries into records. Equal resources and scopes become one object, since encoders group by identity. */
export function createRecordMaker(processResource: Resource): (entry: Entry) => LogRecord {
  const recent: { attributes: ValueMap; resource: Resource }[] = [];
  const scopes = new Map<string, Scope>();

  function resourceOf(attributes: ValueMap): Resource {
    if (attributes.size === 0) return processResource;
    for (const known of recent) {
      if (known.attributes === attributes || sameValue(known.attributes, attributes)) return known.resource;
    }
    const merged = new Map([...processResource.attributes, ...attributes]);
    const resource = makeResource(merged, processResource.schemaUrl);
    if (recent.unshift({ attributes, resource }) > REMEMBERED_RESOURCES) recent.pop();
    return resource;
  }

  function scopeOf(name: string): Scope {
    if (name === '') return DEFAULT_SCOPE;
    if (!scopes.has(name)) {
      if (scopes.size >= REMEMBERED_SCOPES) scopes.clear();
      scopes.set(name, makeScope(name));
    }
    return scopes.get(name)!;
  }

  return (entry) => ({
    resource: resourceOf(entry.resource),
    scope: scopeOf(entry.scopeName),
    time: entry.time,
    observedTime: entry.observedTime,
    severityNumber: entry.severityNumber,
    severityText: entry.severityText,
    eventName: '',
    body: entry.body,
    attributes: entry.attributes,
    droppedAttributesCount: 0,
    traceId: entry.traceId,
    spanId: entry.spanId,
    flags: entry.flags,
  });
}
