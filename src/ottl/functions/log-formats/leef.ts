import type { ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';

const HEADER_FIELDS = [
  'leef.version',
  'leef.vendor',
  'leef.product.name',
  'leef.product.version',
  'leef.event.id',
];

function readDelimiter(field: string): string {
  if (field === '') return '\t';
  if (/^[\0-\x7f]$/.test(field)) return field;
  if (/^0x[\da-f]{2}$/i.test(field)) return String.fromCharCode(Number(field));
  throw new OttlError('the LEEF delimiter must be one ASCII character, or one byte in hex such as 0x5e');
}

function parseAttributes(text: string, delimiter: string): ValueMap {
  const attributes: ValueMap = new Map();
  for (const pair of text.split(delimiter)) {
    const equals = pair.indexOf('=');
    if (equals > 0) attributes.set(pair.slice(0, equals), pair.slice(equals + 1));
  }
  return attributes;
}

export function parseLeef(text: string): ValueMap {
  const marker = text.indexOf('LEEF:');
  if (marker < 0) throw new OttlError('not a LEEF message: there is no "LEEF:"');
  const rest = text.slice(marker + 'LEEF:'.length).split('|');
  const header = rest.splice(0, HEADER_FIELDS.length);
  if (header[0] !== '1.0' && header[0] !== '2.0') throw new OttlError('the LEEF version must be 1.0 or 2.0');
  if (header.length < HEADER_FIELDS.length) {
    throw new OttlError(`the LEEF header ends before ${HEADER_FIELDS[header.length]}`);
  }
  const namesDelimiter = header[0] === '2.0' && rest.length > 0 && !rest[0]!.includes('=');
  const delimiter = namesDelimiter ? readDelimiter(rest.shift()!) : '\t';
  const result: ValueMap = new Map(HEADER_FIELDS.map((field, index) => [field, header[index]!]));
  return result.set('leef.attributes', parseAttributes(rest.join('|'), delimiter));
}
