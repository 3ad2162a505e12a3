import { cloneResource, cloneScope } from '../../model/origin.ts';
import type { Frame } from '../runtime/frame.ts';
import { type Fields, propertiesOf, STRING, UINT32 } from './field.ts';
import { mapField } from './map-field.ts';

// Many records share a resource and a scope, so an evaluation writes only to its own copy.
function ownResource(frame: Frame): void {
  const { record } = frame;
  if (record.resource !== frame.ownResource)
    record.resource = frame.ownResource = cloneResource(record.resource);
}

function ownScope(frame: Frame): void {
  const { record } = frame;
  if (record.scope !== frame.ownScope) record.scope = frame.ownScope = cloneScope(record.scope);
}

function copiedOnWrite(own: (frame: Frame) => void, fields: Fields): Fields {
  for (const field of Object.values(fields)) field.own = own;
  return fields;
}

const resourceProperty = propertiesOf((frame) => frame.record.resource);
const scopeProperty = propertiesOf((frame) => frame.record.scope);

export const resourceFields: Fields = copiedOnWrite(ownResource, {
  attributes: mapField(
    (frame) => frame.record.resource.attributes,
    (frame, map) => (frame.record.resource.attributes = map),
  ),
  dropped_attributes_count: resourceProperty('droppedAttributesCount', UINT32),
  schema_url: resourceProperty('schemaUrl', STRING),
});

export const scopeFields: Fields = copiedOnWrite(ownScope, {
  name: scopeProperty('name', STRING),
  version: scopeProperty('version', STRING),
  attributes: mapField(
    (frame) => frame.record.scope.attributes,
    (frame, map) => (frame.record.scope.attributes = map),
  ),
  dropped_attributes_count: scopeProperty('droppedAttributesCount', UINT32),
  schema_url: scopeProperty('schemaUrl', STRING),
});
