import type { Value, ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { trimSpace } from '../../go/strings.ts';

const DIRECTIVES = new Set(['version', 'software', 'date', 'start-date', 'end-date', 'remark']);
/** Short lines are padded, so without a limit the result could be the square of the input. */
const MAX_VALUES = 1_000_000;

function closingQuote(line: string, opening: number): number {
  let index = line.indexOf('"', opening + 1);
  while (index >= 0 && line[index + 1] === '"') index = line.indexOf('"', index + 2);
  if (index < 0) throw new OttlError('an ELF entry has a quote that is not closed');
  return index;
}

function splitValues(line: string): string[] {
  const values: string[] = [];
  const token = /"|[^ \t]+/g;
  for (let match = token.exec(line); match !== null; match = token.exec(line)) {
    if (match[0] !== '"') {
      values.push(match[0]);
      continue;
    }
    const end = closingQuote(line, match.index);
    values.push(line.slice(match.index + 1, end).replaceAll('""', '"'));
    token.lastIndex = end + 1;
  }
  return values;
}

export function parseElf(text: string): ValueMap {
  const entries: ValueMap[] = [];
  const result = new Map<string, Value>([['elf.entries', entries]]);
  let fields: string[] = [];
  let valueCount = 0;
  for (const line of text.split(/[\r\n]/).map(trimSpace)) {
    if (line.startsWith('#')) {
      const colon = line.indexOf(':');
      if (colon < 0 && /^#\s*fields/i.test(line))
        throw new OttlError('the #Fields directive lacks its colon');
      const directive = colon < 0 ? '' : trimSpace(line.slice(1, colon)).toLowerCase();
      const value = trimSpace(line.slice(colon + 1));
      if (directive === 'fields') fields = value.match(/\S+/g) ?? [];
      else if (DIRECTIVES.has(directive)) result.set(`elf.${directive.replace('-', '_')}`, value);
    } else if (line !== '') {
      if (fields.length === 0) throw new OttlError('an ELF entry comes before any #Fields directive');
      valueCount += fields.length;
      if (valueCount > MAX_VALUES)
        throw new OttlError(`the ELF log has more than the limit of ${MAX_VALUES} values`);
      const values = splitValues(line);
      entries.push(new Map(fields.map((field, index) => [field, values[index] ?? '-'])));
    }
  }
  if (!result.has('elf.version')) throw new OttlError('not an ELF log: there is no #Version directive');
  return result.set('elf.fields', [...fields]);
}
