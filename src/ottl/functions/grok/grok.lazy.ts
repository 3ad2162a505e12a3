import { didYouMean } from '../../../diagnostics/suggest.ts';
import { makeDouble, type Value, type ValueMap } from '../../../model/value.ts';
import { compileRegex } from '../../regex/regex.ts';
import { OttlError } from '../../runtime/errors.ts';
import { parseBool, parseFloat64, parseInt64 } from '../../runtime/numbers.ts';
import { NAMED_PATTERNS } from './patterns.ts';

export type Library = ReadonlyMap<string, string>;

/** A few definitions that each use the next one twice would otherwise fill the memory. */
const MAX_EXPANDED_LENGTH = 100_000;
const MAX_NESTING = 64;
/** A reference to a pattern, the start of a named group, or an escape that hides either. */
const SYNTAX = /%\{(\w+)(?::([\w+.]+)(?::(\w+))?)?\}|\(\?P?<(\w+)>|\\[\\(]/g;

function parseDouble(text: string): Value | undefined {
  const value = parseFloat64(text);
  return value === undefined ? undefined : makeDouble(value);
}

const CONVERSIONS = new Map<string, (text: string) => Value | undefined>([
  ['string', (text) => text],
  ['int', parseInt64],
  ['long', parseInt64],
  ['float', parseDouble],
  ['double', parseDouble],
  ['bool', parseBool],
  ['boolean', parseBool],
]);

export function withDefinitions(definitions: string[]): Library {
  const library = new Map(Object.entries(NAMED_PATTERNS));
  for (const [index, definition] of definitions.entries()) {
    const name = /^([^:=]*)=/.exec(definition)?.[1];
    if (name === undefined)
      throw new OttlError(`pattern definition ${index + 1} is not of the form NAME=pattern`);
    library.set(name, definition.slice(name.length + 1));
  }
  return library;
}

/** Gives RE2 syntax whose named groups are `g0`, `g1` and so on, since fields may repeat and hold dots. */
function expand(
  pattern: string,
  library: Library,
  namedOnly: boolean,
): { source: string; fields: string[]; types: Map<string, string> } {
  const fields: string[] = [];
  const types = new Map<string, string>();
  let length = 0;

  const openGroup = (field: string, type?: string): string => {
    if (field.includes('+')) throw new OttlError('the name of a grok field cannot hold a "+"');
    const dotted = field.replaceAll('___', '.');
    if (type !== undefined) types.set(dotted, type);
    return `(?P<g${fields.push(dotted) - 1}>`;
  };

  const expandText = (text: string, nesting: number): string => {
    length += text.length;
    if (nesting > MAX_NESTING || length > MAX_EXPANDED_LENGTH) {
      throw new OttlError(
        `a grok pattern refers to itself, or expands past the limit of ${MAX_EXPANDED_LENGTH} characters`,
      );
    }
    return text.replace(SYNTAX, (whole, name?: string, field?: string, type?: string, group?: string) => {
      if (name === undefined) return group === undefined ? whole : openGroup(group);
      const definition = library.get(name);
      if (definition === undefined) {
        throw new OttlError(
          `unknown grok pattern ${name}; define it in pattern_definitions.${didYouMean(name, library.keys())}`,
        );
      }
      const opening = field === undefined && namedOnly ? '(?:' : openGroup(field ?? name, type);
      return `${opening}${expandText(definition, nesting + 1)})`;
    });
  };

  return { source: expandText(pattern, 0), fields, types };
}

export function compileGrok(
  pattern: string,
  library: Library,
  namedOnly: boolean,
): (text: string) => ValueMap {
  const { source, fields, types } = expand(pattern, library, namedOnly);
  const regex = compileRegex(source);
  const captures = regex.groupNames.flatMap((name, group) => {
    const field = name === '' ? undefined : fields[Number(name.slice(1))];
    return field === undefined ? [] : [{ group, field, type: types.get(field) ?? 'string' }];
  });
  if (namedOnly && captures.length === 0) throw new OttlError('the grok pattern captures no named field');

  return (text) => {
    const result: ValueMap = new Map();
    const match = regex.find(text);
    if (match === undefined) return result;
    for (const { group, field, type } of captures) {
      const captured = match.groups[group];
      if (!captured) continue;
      const value = CONVERSIONS.get(type)?.(captured);
      if (value === undefined) throw new OttlError(`the grok field ${field} cannot be read as ${type}`);
      result.set(field, value);
    }
    return result;
  };
}
