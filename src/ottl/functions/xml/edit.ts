import { OttlError } from '../../runtime/errors.ts';
import { readDocument } from './document.ts';
import { appendChild, isElement, isText, makeNode, type XmlNode } from './node.ts';
import { writeXml } from './write.ts';
import type { Query } from './xpath/compile.ts';

function readOrEmpty(source: string): XmlNode {
  return source === '' ? makeNode('document') : readDocument(source);
}

function canHoldElements(node: XmlNode): boolean {
  return isElement(node) || node.kind === 'document';
}

function elementWithText(name: string, text: string): XmlNode {
  const element = makeNode('element', name);
  appendChild(element, makeNode('text', '', text));
  return element;
}

function detach(nodes: XmlNode[]): void {
  const leaving = new Set(nodes);
  for (const parent of new Set(nodes.map((node) => node.parent))) {
    if (parent === undefined) continue;
    parent.children = parent.children.filter((child) => !leaving.has(child));
    parent.attributes = parent.attributes.filter((attribute) => !leaving.has(attribute));
  }
}

export function getNodes(source: string, query: Query): string {
  const nodes = query(readOrEmpty(source)).flatMap((node) => {
    if (isText(node) || node.kind === 'attribute') return makeNode('text', '', node.text);
    return isElement(node) ? node : [];
  });
  return writeXml(nodes);
}

export function removeNodes(source: string, query: Query): string {
  const document = readOrEmpty(source);
  detach(query(document).filter(({ kind }) => kind !== 'instruction' && kind !== 'directive'));
  return writeXml([document]);
}

export function insertNodes(source: string, query: Query, insertion: string): string {
  const document = readOrEmpty(source);
  // Shared and not copied, so that only the output grows, which has a limit.
  const inserted = readDocument(insertion);
  for (const node of query(document)) {
    if (!canHoldElements(node)) throw new OttlError('the XPath selects a node that is not an element');
    node.children.push(inserted);
  }
  return writeXml([document]);
}

export function attributesToElements(source: string, query: Query): string {
  const document = readDocument(source);
  const attributes = query(document).filter(({ kind }) => kind === 'attribute');
  for (const { parent, name, text } of attributes) appendChild(parent!, elementWithText(name, text));
  // The Collector copies an attribute that has a prefix, and leaves it in place.
  detach(attributes.filter(({ prefix }) => prefix === ''));
  return writeXml([document]);
}

export function textToElements(source: string, query: Query, elementName: string): string {
  const document = readDocument(source);
  const visited = new Set<XmlNode>();
  const wrapText = (node: XmlNode): void => {
    if (visited.has(node)) return;
    visited.add(node);
    const elements = node.children.filter(isElement);
    elements.forEach(wrapText);
    const textCount = node.children.filter(({ kind }) => kind === 'text').length;
    if (elements.length === 0 && textCount <= 1) return;
    node.children = node.children.map((child) =>
      child.kind === 'text' ? elementWithText(elementName, child.text) : child,
    );
  };
  query(document).forEach(wrapText);
  return writeXml([document]);
}
