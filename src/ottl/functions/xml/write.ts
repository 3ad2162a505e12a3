import { OttlError } from '../../runtime/errors.ts';
import { MAX_XML_LENGTH } from './limits.ts';
import { qualifiedName, type XmlNode } from './node.ts';

/** Escapes and end tags can make a document several times longer than it was. */
const MAX_OUTPUT_LENGTH = 8 * MAX_XML_LENGTH;
const ESCAPES: Record<string, string> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  "'": '&#39;',
  '"': '&#34;',
};

function escape(text: string): string {
  return text.replace(/[<>&'"]/g, (character) => ESCAPES[character]!);
}

function instructionText({ name, text }: XmlNode): string {
  const content = name === 'xml' ? text.replaceAll("'", '"').replace(/\s+/g, ' ') : text;
  return content === '' ? `<?${name}?>` : `<?${name} ${content}?>`;
}

function leafText(node: XmlNode): string {
  switch (node.kind) {
    case 'cdata':
      return `<![CDATA[${node.text}]]>`;
    case 'comment':
      return `<!--${node.text}-->`;
    case 'directive':
      return `<!${node.text}>`;
    case 'instruction':
      return instructionText(node);
    default:
      return escape(node.text);
  }
}

export function writeXml(nodes: XmlNode[]): string {
  let output = '';
  const write = (node: XmlNode): void => {
    if (node.kind === 'element') {
      output += `<${qualifiedName(node)}`;
      for (const attribute of node.attributes) {
        output += ` ${qualifiedName(attribute)}="${escape(attribute.text)}"`;
      }
      output += '>';
      node.children.forEach(write);
      output += `</${qualifiedName(node)}>`;
    } else if (node.kind === 'document') {
      node.children.forEach(write);
    } else {
      output += leafText(node);
    }
    if (output.length > MAX_OUTPUT_LENGTH) {
      throw new OttlError(`the resulting XML is longer than the limit of ${MAX_OUTPUT_LENGTH} characters`);
    }
  };
  nodes.forEach(write);
  return output;
}
