import type { Value, ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { trimSpace } from '../../go/strings.ts';
import { readDocument } from './document.ts';
import { isElement, isText, type XmlNode } from './node.ts';
import { declared, readXml } from './read.ts';

function describeElement({ name, children, attributes }: XmlNode): ValueMap {
  const map: ValueMap = new Map([['tag', name]]);
  const content = children.map((child) => (isText(child) ? trimSpace(child.text) : '')).join('');
  if (content !== '') map.set('content', content);
  if (attributes.length > 0) {
    map.set('attributes', new Map(attributes.map((attribute) => [attribute.name, attribute.text])));
  }
  const elements = children.filter(isElement);
  if (elements.length > 0) map.set('children', elements.map(describeElement));
  return map;
}

export function toDetailedMap(source: string): ValueMap {
  const { children } = readXml(source);
  const root = children.find(isElement)!;
  if (root !== children.at(-1)) throw new OttlError('the XML goes on after its root element');
  if (children.some((node) => (declared(node, 'encoding') || 'utf-8').toLowerCase() !== 'utf-8')) {
    throw new OttlError('the XML declares an encoding other than UTF-8');
  }
  return describeElement(root);
}

/** Undefined for an element with nothing in it. Text counts only where there is no child element. */
function simplifyElement(element: XmlNode): Value | undefined {
  if (!element.children.some(isElement)) return element.children.find(isText)?.text || undefined;
  const map = simplifyChildren(element);
  return map.size > 0 ? map : undefined;
}

function simplifyChildren(parent: XmlNode): ValueMap {
  const siblingsByName = new Map<string, XmlNode[]>();
  for (const child of parent.children.filter(isElement)) {
    const siblings = siblingsByName.get(child.name) ?? [];
    siblings.push(child);
    siblingsByName.set(child.name, siblings);
  }
  const map: ValueMap = new Map();
  for (const [name, siblings] of siblingsByName) {
    const values = siblings.map(simplifyElement).filter((value) => value !== undefined);
    const isList = siblings.length > 1 && siblings.some(({ children }) => children.length > 0);
    if (isList || values.length > 0) map.set(name, isList ? values : values[0]!);
  }
  return map;
}

export function toSimplifiedMap(source: string): ValueMap {
  return simplifyChildren(readDocument(source));
}
