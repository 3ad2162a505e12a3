export type NodeKind =
  | 'document'
  | 'element'
  | 'attribute'
  | 'text'
  | 'cdata'
  | 'comment'
  | 'instruction'
  | 'directive';

export interface XmlNode {
  kind: NodeKind;
  /** The local name of an element or attribute, or the target of an instruction. */
  name: string;
  prefix: string;
  /** The content of every kind of node but documents and elements. */
  text: string;
  parent: XmlNode | undefined;
  children: XmlNode[];
  attributes: XmlNode[];
}

export function makeNode(kind: NodeKind, name: string = '', text: string = ''): XmlNode {
  return { kind, name, prefix: '', text, parent: undefined, children: [], attributes: [] };
}

export function appendChild(parent: XmlNode, child: XmlNode): void {
  child.parent = parent;
  parent.children.push(child);
}

export function isElement(node: XmlNode): boolean {
  return node.kind === 'element';
}

export function isText(node: XmlNode): boolean {
  return node.kind === 'text' || node.kind === 'cdata';
}

export function qualifiedName({ prefix, name }: XmlNode): string {
  return prefix === '' ? name : `${prefix}:${name}`;
}

/** Undefined for a prefix that nothing declares. */
export function namespaceOf(node: XmlNode): string | undefined {
  if (node.prefix === 'xml') return 'http://www.w3.org/XML/1998/namespace';
  if (node.prefix === '' && !isElement(node)) return '';
  const declaration = node.prefix === '' ? 'xmlns' : `xmlns:${node.prefix}`;
  for (let holder: XmlNode | undefined = node; holder; holder = holder.parent) {
    const found = holder.attributes.find((attribute) => qualifiedName(attribute) === declaration);
    if (found) return found.text;
  }
  return node.prefix === '' ? '' : undefined;
}
