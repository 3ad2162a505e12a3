import { createRequire } from 'node:module';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';

const require = createRequire(import.meta.url);

function load(): typeof import('./implementation.lazy.ts') {
  return require('./implementation.lazy.ts') as typeof import('./implementation.lazy.ts');
}

export const xmlFunctions: FunctionDefinition[] = [
  defineFunction({
    name: 'ParseXML',
    parameters: { target: 'string' },
    summary: 'The root element as a map of `tag`, `content`, `attributes` and `children`.',
    example: {
      rule: `ParseXML("<a id='1'>hi</a>")`,
      result: '{"tag": "a", "content": "hi", "attributes": {"id": "1"}}',
    },
    fresh: true,
    compile({ target }) {
      const { toDetailedMap } = load();
      return (frame) => toDetailedMap(target(frame));
    },
  }),
  defineFunction({
    name: 'ParseSimplifiedXML',
    parameters: { target: 'string' },
    summary:
      'A map from element names to their content. Repeated names give a list; attributes and empty elements are dropped.',
    example: { rule: 'ParseSimplifiedXML("<a><b>1</b><b>2</b></a>")', result: '{"a": {"b": ["1", "2"]}}' },
    fresh: true,
    compile({ target }) {
      const { toSimplifiedMap } = load();
      return (frame) => toSimplifiedMap(target(frame));
    },
  }),
  defineFunction({
    name: 'GetXML',
    parameters: { target: 'string', xPath: 'stringLiteral' },
    summary: 'The elements, text and attribute values that the XPath selects, one after another.',
    example: { rule: 'GetXML("<a><b>1</b><c>2</c></a>", "/a/c")', result: '"<c>2</c>"' },
    compile({ target, xPath }) {
      const { compileXPath, getNodes } = load();
      const query = compileXPath(xPath);
      return (frame) => getNodes(target(frame), query);
    },
  }),
  defineFunction({
    name: 'RemoveXML',
    parameters: { target: 'string', xPath: 'stringLiteral' },
    summary: 'The document without what the XPath selects.',
    example: { rule: 'RemoveXML("<a><pin>1</pin><b>2</b></a>", "//pin")', result: '"<a><b>2</b></a>"' },
    compile({ target, xPath }) {
      const { compileXPath, removeNodes } = load();
      const query = compileXPath(xPath);
      return (frame) => removeNodes(target(frame), query);
    },
  }),
  defineFunction({
    name: 'InsertXML',
    parameters: { target: 'string', xPath: 'stringLiteral', subDocument: 'string' },
    summary: 'The document with another added at the end of each element that the XPath selects.',
    example: { rule: 'InsertXML("<a/>", "/a", "<b>1</b>")', result: '"<a><b>1</b></a>"' },
    compile({ target, xPath, subDocument }) {
      const { compileXPath, insertNodes } = load();
      const query = compileXPath(xPath);
      return (frame) => insertNodes(target(frame), query, subDocument(frame));
    },
  }),
  defineFunction({
    name: 'ConvertAttributesToElementsXML',
    parameters: { target: 'string', xPath: 'stringLiteral?' },
    summary: 'The document with attributes turned into child elements: all, or those that the XPath selects.',
    example: { rule: `ConvertAttributesToElementsXML("<a id='1'/>")`, result: '"<a><id>1</id></a>"' },
    compile({ target, xPath }) {
      const { compileXPath, attributesToElements } = load();
      const query = compileXPath(xPath || '//@*');
      return (frame) => attributesToElements(target(frame), query);
    },
  }),
  defineFunction({
    name: 'ConvertTextToElementsXML',
    parameters: { target: 'string', xPath: 'stringLiteral?', elementName: 'stringLiteral?' },
    summary: 'The document with text that stands beside elements wrapped in an element, `value` by default.',
    example: {
      rule: 'ConvertTextToElementsXML("<a>x<b>y</b></a>")',
      result: '"<a><value>x</value><b>y</b></a>"',
    },
    compile({ target, xPath, elementName }) {
      const { compileXPath, textToElements } = load();
      const query = compileXPath(xPath || '/');
      return (frame) => textToElements(target(frame), query, elementName || 'value');
    },
  }),
];
