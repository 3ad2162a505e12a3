import { OttlError } from '../../runtime/errors.ts';
import { isElement, type XmlNode } from './node.ts';
import { declared, readXml } from './read.ts';

function checkEncoding(label: string): void {
  try {
    new TextDecoder(label);
  } catch {
    throw new OttlError('the XML declares an unknown encoding');
  }
}

/** `declarations` counts the open declarations of each prefix. */
function checkPrefixes(node: XmlNode, declarations: Map<string, number>): void {
  const count = (change: number): void => {
    for (const { prefix, name } of node.attributes) {
      if (prefix === 'xmlns') declarations.set(name, (declarations.get(name) ?? 0) + change);
    }
  };
  count(1);
  if (node.prefix !== '' && !declarations.get(node.prefix)) {
    throw new OttlError('an XML element has a prefix that is not declared');
  }
  for (const child of node.children) if (isElement(child)) checkPrefixes(child, declarations);
  count(-1);
}

/** The tree that XPath works on. As in the Collector, a prolog is kept whole only if a declaration opens it. */
export function readDocument(source: string): XmlNode {
  const document = readXml(source);
  for (const node of document.children) {
    const encoding = declared(node, 'encoding');
    if (encoding) checkEncoding(encoding);
  }
  if (!source.startsWith('<?xml')) {
    const first = document.children.findIndex((node) => isElement(node) || node.kind === 'instruction');
    document.children.splice(0, isElement(document.children[first]!) ? first : first + 1);
  }
  checkPrefixes(document, new Map([['xml', 1]]));
  return document;
}
