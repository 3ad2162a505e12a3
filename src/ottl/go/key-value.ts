import type { ValueMap } from '../../model/value.ts';
import { OttlError } from '../runtime/errors.ts';
import { trimSpace } from './strings.ts';

/** Reads `a=1 b="x y"`. Neither delimiter may be empty. */
export function parseKeyValue(text: string, delimiter: string, pairDelimiter: string): ValueMap {
  const map: ValueMap = new Map();
  const pairs = /["']/.test(text) ? splitOutsideQuotes(text, pairDelimiter) : text.split(pairDelimiter);
  for (const pair of pairs) {
    if (pair === '') continue;
    const split = pair.indexOf(delimiter);
    if (split < 0)
      throw new OttlError(`a pair has no ${JSON.stringify(delimiter)} between its key and its value`);
    map.set(trimSpace(pair.slice(0, split)), trimSpace(pair.slice(split + delimiter.length)));
  }
  return map;
}

/** Quotes are removed. A backslash keeps a quote from counting, and stays. */
function splitOutsideQuotes(text: string, delimiter: string): string[] {
  const parts: string[] = [];
  let part = '';
  let copiedTo = 0;
  let openQuote = '';
  let escaped = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index]!;
    if (openQuote === '' && text.startsWith(delimiter, index)) {
      parts.push(part + text.slice(copiedTo, index));
      part = '';
      copiedTo = index + delimiter.length;
      index = copiedTo - 1;
    } else if (escaped) {
      escaped = false;
    } else if (openQuote === '' ? character === '"' || character === "'" : character === openQuote) {
      openQuote = openQuote === '' ? character : '';
      part += text.slice(copiedTo, index);
      copiedTo = index + 1;
    } else {
      escaped = character === '\\';
    }
  }
  if (openQuote !== '') throw new OttlError('a quoted value has no closing quote');
  return [...parts, part + text.slice(copiedTo)];
}
