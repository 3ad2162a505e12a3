import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { ValueMap } from '../../model/value.ts';
import { parseCsv } from '../../ottl/go/csv.ts';
import { parseJson } from '../../ottl/go/json/parse.ts';
import { parseKeyValue } from '../../ottl/go/key-value.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { describe } from '../expression/operations.ts';
import { readRegex } from '../settings/readers.ts';
import { type OperatorDefinition, simple } from './operator.ts';
import { readParser } from './parser.ts';
import { parseUri } from './uri.ts';

export function parseJsonObject(text: string, keepsInts: boolean = false): ValueMap {
  const value = parseJson(text, keepsInts) ?? new Map();
  if (!(value instanceof Map)) throw new OttlError(`expected a JSON object, but got ${describe(value)}`);
  return value;
}

export const jsonParser = simple((settings) => {
  const keepsInts = settings.get('parse_ints').boolean();
  return readParser(settings, (text) => parseJsonObject(text, keepsInts));
});

export const regexParser = simple((settings) => {
  const regex = readRegex(settings.get('regex').required());
  const groups = [...(regex?.groupNames.entries() ?? [])].filter(([, name]) => name !== '');
  if (groups.length === 0 && (regex || settings.get('regex').string() === '')) {
    settings.get('regex').fail('needs a named group, such as (?P<message>.*).');
  }
  // A cache changes no record.
  settings.get('cache').ignore();
  return readParser(settings, (text) => {
    const match = regex!.find(text);
    if (!match) throw new OttlError('the regex does not match');
    return new Map(groups.map(([index, name]) => [name, match.groups[index] ?? '']));
  });
});

function readCharacter(setting: Setting): string | undefined {
  const text = setting.string() || undefined;
  if (text === undefined || /^[^\r\n]$/u.test(text)) return text;
  return setting.fail('must be one character, and no line break.');
}

export const csvParser: OperatorDefinition = (settings) => {
  const delimiter = readCharacter(settings.get('delimiter')) ?? ',';
  const headerDelimiter = readCharacter(settings.get('header_delimiter')) ?? delimiter;
  const [isLazy, ignoresQuotes] = ['lazy_quotes', 'ignore_quotes'].map((key) => settings.get(key).boolean());
  if (isLazy && ignoresQuotes) settings.fail('takes lazy_quotes or ignore_quotes, not both.');
  const mode = isLazy ? 'lazyQuotes' : ignoresQuotes ? 'ignoreQuotes' : 'strict';
  const [header, attribute] = ['header', 'header_attribute'].map((key) => settings.get(key).string());
  if (!header === !attribute) settings.fail('takes exactly one of header and header_attribute.');
  const columns = header ? header.split(headerDelimiter) : undefined;
  if (columns?.length === 1)
    settings.get('header').fail(`does not contain ${JSON.stringify(headerDelimiter)}.`);
  const parse = readParser(settings, (text, { attributes }) =>
    parseCsv(text, columns ?? (attributes.get(attribute!) as string).split(headerDelimiter), delimiter, mode),
  );
  return (wiring) => (entry) => {
    if (columns) return parse(entry);
    const names = entry.attributes.get(attribute!);
    if (typeof names === 'string') {
      if (!names.includes(headerDelimiter))
        wiring.warn(
          entry,
          new OttlError(`its header has no ${JSON.stringify(headerDelimiter)}; set delimiter`),
        );
      return parse(entry);
    }
    // The Collector drops it whatever `on_error` is.
    wiring.warn(entry, new OttlError(`dropped, as it has no text in the header attribute ${attribute}`));
    wiring.drop();
    return false;
  };
};

export const keyValueParser = simple((settings) => {
  const delimiter = settings.get('delimiter').string() ?? '=';
  const pairDelimiter = settings.get('pair_delimiter').string() || ' ';
  if (delimiter === '') settings.get('delimiter').fail('cannot be empty.');
  if (delimiter === pairDelimiter) settings.fail('delimiter and pair_delimiter must differ.');
  return readParser(settings, (text) => {
    if (text === '') throw new OttlError('the text is empty');
    return parseKeyValue(text, delimiter, pairDelimiter);
  });
});

export const uriParser = simple((settings) => readParser(settings, parseUri));
