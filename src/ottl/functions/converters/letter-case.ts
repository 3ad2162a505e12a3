import { toLowerCase, toUpperCase, trimSpace } from '../../go/strings.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { choose } from '../choice.ts';
import { defineUnary } from '../unary.ts';

const WORD_BREAK = /[ .-]|(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[A-Za-z])|(?<=[A-Z])(?=\d|[A-Z][a-z])/g;

function toSnakeCase(text: string): string {
  return trimSpace(text)
    .replace(WORD_BREAK, '_')
    .replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}

function toCamelCase(text: string): string {
  return trimSpace(text)
    .replace(/(?<=[A-Z])[A-Z]+/g, (capitals) => capitals.toLowerCase())
    .replace(/(?<=^|[\d_ .-])[a-z]/g, (initial) => initial.toUpperCase())
    .replace(/[^A-Za-z\d]+/g, '');
}

const CASES = { lower: toLowerCase, upper: toUpperCase, snake: toSnakeCase, camel: toCamelCase };

export const letterCaseConverters = [
  defineUnary({
    name: 'ToLowerCase',
    parameter: ['target', 'string'],
    summary: 'The string in lower case.',
    example: { rule: 'ToLowerCase("GET")', result: '"get"' },
    convert: toLowerCase,
  }),
  defineUnary({
    name: 'ToUpperCase',
    parameter: ['target', 'string'],
    summary: 'The string in upper case, one character for one.',
    example: { rule: 'ToUpperCase("straße")', result: '"STRAßE"' },
    convert: toUpperCase,
  }),
  defineUnary({
    name: 'ToSnakeCase',
    parameter: ['target', 'string'],
    summary: 'The string as lower-case words joined by underscores. A number is a word.',
    example: { rule: 'ToSnakeCase("HTTPServer.p99")', result: '"http_server_p_99"' },
    convert: toSnakeCase,
  }),
  defineUnary({
    name: 'ToCamelCase',
    parameter: ['target', 'string'],
    summary: 'The string as capitalised words run together. Only ASCII letters and digits are kept.',
    example: { rule: 'ToCamelCase("cart.item_count")', result: '"CartItemCount"' },
    convert: toCamelCase,
  }),
  defineFunction({
    name: 'ConvertCase',
    parameters: { target: 'string', toCase: 'stringLiteral' },
    summary: 'The string in `lower`, `upper`, `snake` or `camel` case.',
    example: { rule: 'ConvertCase("itemCount", "snake")', result: '"item_count"' },
    compile({ target, toCase }) {
      const convert = choose('the case', toCase, CASES);
      return (frame) => convert(target(frame));
    },
  }),
];
