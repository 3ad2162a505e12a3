import { OttlError } from '../../runtime/errors.ts';
import { MAX_XML_DEPTH, MAX_XML_LENGTH } from './limits.ts';
import { appendChild, isElement, makeNode, type NodeKind, qualifiedName, type XmlNode } from './node.ts';
import { Scanner } from './scanner.ts';

function readNamed(scanner: Scanner, kind: NodeKind): XmlNode {
  const node = makeNode(kind, scanner.name());
  const colon = node.name.indexOf(':');
  if (colon !== node.name.lastIndexOf(':')) scanner.fail('a name has two prefixes');
  if (colon > 0 && colon < node.name.length - 1) {
    node.prefix = node.name.slice(0, colon);
    node.name = node.name.slice(colon + 1);
  }
  return node;
}

/** Says whether the element stays open. */
function readAttributes(scanner: Scanner, element: XmlNode): boolean {
  for (;;) {
    scanner.skipSpace();
    if (scanner.take('>')) return true;
    if (scanner.take('/>')) return false;
    const attribute = readNamed(scanner, 'attribute');
    scanner.skipSpace();
    scanner.expect('=');
    scanner.skipSpace();
    attribute.text = scanner.attributeValue();
    attribute.parent = element;
    element.attributes.push(attribute);
  }
}

/** A DOCTYPE or the like is kept as text and never interpreted. */
function readDirective(scanner: Scanner): string {
  let text = scanner.next();
  for (let depth = 1; ;) {
    if (scanner.take('<!--')) {
      scanner.through('-->');
      text += ' ';
      continue;
    }
    const character = scanner.next();
    if (character === '<') depth += 1;
    if (character === '>' && --depth === 0) return text;
    text += character;
    if (character === '"' || character === "'") text += scanner.through(character) + character;
  }
}

function readInstruction(scanner: Scanner): XmlNode {
  const target = scanner.name();
  const instruction = makeNode('instruction', target, scanner.through('?>').trim());
  const version = declared(instruction, 'version');
  if (version && version !== '1.0') scanner.fail('only XML 1.0 can be read');
  return instruction;
}

function readLeaf(scanner: Scanner): XmlNode | undefined {
  if (scanner.take('?')) return readInstruction(scanner);
  if (!scanner.take('!')) return undefined;
  if (scanner.take('[')) {
    scanner.expect('CDATA[');
    return makeNode('cdata', '', scanner.characters(scanner.through(']]>')));
  }
  if (!scanner.take('-')) return makeNode('directive', '', readDirective(scanner));
  scanner.expect('-');
  const comment = makeNode('comment', '', scanner.through('--'));
  scanner.expect('>');
  return comment;
}

/** A setting of an XML declaration. Undefined for any other node. */
export function declared(node: XmlNode, setting: 'version' | 'encoding'): string | undefined {
  if (node.kind !== 'instruction' || node.name !== 'xml') return undefined;
  const start = node.text.search(setting === 'version' ? /version=["']/ : /encoding=["']/);
  if (start < 0) return undefined;
  const quote = start + setting.length + 1;
  return node.text.slice(quote + 1).split(node.text[quote]!, 1)[0];
}

/** Reads a document with at least one element. Like the Collector, it allows more than one root. */
export function readXml(source: string): XmlNode {
  if (source.length > MAX_XML_LENGTH) {
    throw new OttlError(`the XML is longer than the limit of ${MAX_XML_LENGTH} characters`);
  }
  const scanner = new Scanner(source);
  const document = makeNode('document');
  let open = document;
  let depth = 0;
  while (!scanner.done) {
    if (!scanner.take('<')) {
      appendChild(open, makeNode('text', '', scanner.text()));
    } else if (scanner.take('/')) {
      if (scanner.name() !== qualifiedName(open)) scanner.fail('this end tag closes no open element');
      scanner.skipSpace();
      scanner.expect('>');
      open = open.parent!;
      depth -= 1;
    } else {
      const node = readLeaf(scanner) ?? readNamed(scanner, 'element');
      appendChild(open, node);
      if (!isElement(node)) continue;
      if (depth === MAX_XML_DEPTH) {
        throw new OttlError(`the XML is nested deeper than the limit of ${MAX_XML_DEPTH} levels`);
      }
      if (readAttributes(scanner, node)) {
        open = node;
        depth += 1;
      }
    }
  }
  if (depth > 0) scanner.fail('an element is not closed');
  if (!document.children.some(isElement)) scanner.fail('there is no element');
  return document;
}
