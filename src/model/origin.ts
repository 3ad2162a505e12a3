import { cloneMap, type ValueMap } from './value.ts';

/**
 * Many records share one resource and one scope, and encoders cache by identity. So neither is changed
 * once a record holding it has been handed on: a writer clones it and points its own records at the clone.
 */
export interface Origin {
  resource: Resource;
  scope: Scope;
}

export interface Resource {
  attributes: ValueMap;
  droppedAttributesCount: number;
  schemaUrl: string;
}

export interface Scope extends Resource {
  name: string;
  version: string;
}

export function makeResource(attributes: ValueMap = new Map(), schemaUrl: string = ''): Resource {
  return { attributes, droppedAttributesCount: 0, schemaUrl };
}

export function makeScope(
  name: string,
  version: string = '',
  schemaUrl: string = '',
  attributes: ValueMap = new Map(),
): Scope {
  return { name, version, attributes, droppedAttributesCount: 0, schemaUrl };
}

export function cloneResource(resource: Resource): Resource {
  return { ...resource, attributes: cloneMap(resource.attributes) };
}

export function cloneScope(scope: Scope): Scope {
  return { ...scope, attributes: cloneMap(scope.attributes) };
}
