import { CSV_MODES, parseCsv } from '../../go/csv.ts';
import { MAX_JSON_LENGTH, parseJson } from '../../go/json/parse.ts';
import { MAX_JSON_DEPTH } from '../../go/json/reader.ts';
import { parseKeyValue } from '../../go/key-value.ts';
import { wrongType } from '../../runtime/coerce.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { valueAsString } from '../../runtime/stringify.ts';
import { compareStrings } from '../../runtime/utf8.ts';
import { oneOf } from '../choice.ts';

const json = defineFunction({
  name: 'ParseJSON',
  parameters: { target: 'string' },
  summary:
    'A map or a list from JSON. Every number becomes a double. ' +
    `The text may be ${MAX_JSON_LENGTH} characters long and ${MAX_JSON_DEPTH} levels deep.`,
  example: { rule: String.raw`ParseJSON("{\"ids\": [7, null]}")`, result: '{"ids": [7.0, nil]}' },
  fresh: true,
  compile:
    ({ target }) =>
    (frame) => {
      const parsed = parseJson(target(frame));
      return parsed instanceof Map || Array.isArray(parsed)
        ? parsed
        : wrongType('a JSON object or array', parsed);
    },
});

const csv = defineFunction({
  name: 'ParseCSV',
  parameters: {
    target: 'string',
    header: 'string',
    delimiter: 'stringLiteral?',
    headerDelimiter: 'stringLiteral?',
    mode: 'stringLiteral?',
  },
  summary:
    'A map from one CSV row and its header, which must have as many fields. The mode is `strict` (the default), ' +
    '`lazyQuotes` (stray quotes are text) or `ignoreQuotes`.',
  example: {
    rule: String.raw`ParseCSV("7,\"Oslo, Norway\"", "id,place")["place"]`,
    result: '"Oslo, Norway"',
  },
  fresh: true,
  compile({ target, header, delimiter = ',', headerDelimiter = delimiter, mode = 'strict' }) {
    if ([delimiter, headerDelimiter].some((text) => Array.from(text).length !== 1)) {
      throw new OttlError('a CSV delimiter must be one character');
    }
    const quoting = oneOf('the mode', mode, CSV_MODES);
    const namesOf = derive(header, (text) => (text === '' ? undefined : text.split(headerDelimiter)));
    return (frame) => {
      const row = target(frame);
      const names = namesOf(frame);
      if (!names) throw new OttlError('the CSV header is empty');
      return parseCsv(row, names, delimiter, quoting);
    };
  },
});

function checkDelimiters(delimiter: string, pairDelimiter: string): void {
  if (delimiter === '' || pairDelimiter === '') throw new OttlError('a delimiter cannot be empty');
  if (delimiter === pairDelimiter) throw new OttlError('the two delimiters must differ');
}

const keyValue = defineFunction({
  name: 'ParseKeyValue',
  parameters: { target: 'string', delimiter: 'stringLiteral?', pairDelimiter: 'stringLiteral?' },
  summary:
    'A map of strings from pairs such as `a=1 b="x y"`. By default `=` comes between a key and its value, and a space ' +
    'between pairs.',
  example: { rule: `ParseKeyValue("level=warn msg='disk full'")["msg"]`, result: '"disk full"' },
  fresh: true,
  compile({ target, delimiter = '=', pairDelimiter = ' ' }) {
    checkDelimiters(delimiter, pairDelimiter);
    return (frame) => {
      const text = target(frame);
      if (text === '') throw new OttlError('there are no pairs in an empty string');
      return parseKeyValue(text, delimiter, pairDelimiter);
    };
  },
});

const toKeyValueString = defineFunction({
  name: 'ToKeyValueString',
  parameters: {
    target: 'map',
    delimiter: 'stringLiteral?',
    pairDelimiter: 'stringLiteral?',
    sortOutput: 'boolLiteral?',
  },
  summary: 'A map as `key=value` pairs, quoted where they contain a delimiter. Nested values are JSON.',
  example: {
    rule: 'ToKeyValueString(resource.attributes, sort_output = true)',
    result: '"host.name=web-1 service.name=shop"',
  },
  compile({ target, delimiter = '=', pairDelimiter = ' ', sortOutput = false }) {
    checkDelimiters(delimiter, pairDelimiter);
    const escape = (text: string): string => {
      const escaped = text.replaceAll('"', '\\"');
      return escaped.includes(delimiter) || escaped.includes(pairDelimiter) ? `"${escaped}"` : escaped;
    };
    return (frame) => {
      const entries = [...target(frame)];
      if (sortOutput) entries.sort(([left], [right]) => compareStrings(left, right));
      return entries
        .map(([key, value]) => escape(key) + delimiter + escape(valueAsString(value)))
        .join(pairDelimiter);
    };
  },
});

export const parsingConverters = [json, csv, keyValue, toKeyValueString];
