import type { ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';

const HEADER_FIELDS = [
  'cef.version',
  'cef.device_vendor',
  'cef.device_product',
  'cef.device_version',
  'cef.device_event_class_id',
  'cef.name',
  'cef.severity',
];
const EXTENSION_KEY = /(?:^| )(\w+)=/g;
const EXTENSION_ESCAPES: Record<string, string> = { '\\': '\\', '=': '=', n: '\n', r: '\r' };

function endOfField(text: string, start: number): number {
  let index = start;
  while (index < text.length && text[index] !== '|') index += text[index] === '\\' ? 2 : 1;
  return Math.min(index, text.length);
}

/** A value runs up to the next key, so it may hold spaces. */
function parseExtensions(text: string): ValueMap {
  const keys = [...text.matchAll(EXTENSION_KEY)];
  return new Map(
    keys.map((key, index) => {
      const start = key.index + key[0].length;
      let end = keys[index + 1]?.index ?? text.length;
      while (end > start && text[end - 1] === ' ') end -= 1;
      const value = text
        .slice(start, end)
        .replace(/\\([\\=nr])/g, (_, code: string) => EXTENSION_ESCAPES[code]!);
      return [key[1]!, value];
    }),
  );
}

export function parseCef(text: string): ValueMap {
  const marker = text.indexOf('CEF:');
  if (marker < 0) throw new OttlError('not a CEF message: there is no "CEF:"');
  const result: ValueMap = new Map();
  let start = marker + 'CEF:'.length;
  for (const field of HEADER_FIELDS) {
    if (start > text.length) throw new OttlError(`the CEF header ends before ${field}`);
    const end = endOfField(text, start);
    const value = text.slice(start, end);
    result.set(field, field === 'cef.version' ? value : value.replace(/\\([\\|])/g, '$1'));
    start = end + 1;
  }
  if (result.get('cef.version') === '') throw new OttlError('the CEF header has no version');
  return result.set('cef.extensions', parseExtensions(text.slice(start)));
}
