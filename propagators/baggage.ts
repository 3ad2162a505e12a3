import {
  baggageEntryMetadataFromString,
  propagation,
  type BaggageEntry,
  type TextMapPropagator,
} from '@opentelemetry/api';
import { isSuppressed, listValue, percentDecode, percentEncode, trimBlanks } from './shared.ts';

export const MAX_BAGGAGE_MEMBERS = 180;
export const MAX_BAGGAGE_BYTES = 8192;

const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;
const OCTETS = /^[\x21\x23-\x2b\x2d-\x3a\x3c-\x5b\x5d-\x7e]*$/;
// Wider than the grammar, since senders often forget to encode a space or a quote.
const READABLE_VALUE = /^[\x20-\x7e]*$/;

/** W3C Baggage. A member that is malformed or does not fit is left out whole, and the others go on. */
export function baggagePropagator(): TextMapPropagator {
  return {
    inject(context, carrier, setter) {
      const baggage = propagation.getBaggage(context);
      if (!baggage || isSuppressed(context)) return;
      let header = '';
      let count = 0;
      for (const [key, entry] of baggage.getAllEntries()) {
        const member = formatMember(key, entry);
        if (!member || header.length + member.length + (header ? 1 : 0) > MAX_BAGGAGE_BYTES) continue;
        header += header ? `,${member}` : member;
        if (++count === MAX_BAGGAGE_MEMBERS) break;
      }
      if (header) setter.set(carrier, 'baggage', header);
    },

    extract(context, carrier, getter) {
      const header = listValue(getter.get(carrier, 'baggage'));
      if (!header) return context;
      const end =
        header.length > MAX_BAGGAGE_BYTES ? header.lastIndexOf(',', MAX_BAGGAGE_BYTES) : header.length;
      const entries: [string, BaggageEntry][] = [];
      for (const part of header.slice(0, Math.max(end, 0)).split(',')) {
        const member = parseMember(part);
        if (member && entries.push(member) === MAX_BAGGAGE_MEMBERS) break;
      }
      if (entries.length === 0) return context;
      return propagation.setBaggage(context, propagation.createBaggage(Object.fromEntries(entries)));
    },

    fields: () => ['baggage'],
  };
}

/** The standard has no encoding for keys. Like upstream, we percent-encode one that is not a token. */
export function encodeKey(key: string): string {
  if (TOKEN.test(key) && percentDecode(key) === key) return key;
  return percentEncode(key).replaceAll('(', '%28').replaceAll(')', '%29');
}

function formatMember(key: string, entry: BaggageEntry): string | undefined {
  if (!key || typeof entry?.value !== 'string') return undefined;
  const properties = entry.metadata && validProperties(entry.metadata.toString().split(';'));
  return `${encodeKey(key)}=${percentEncode(entry.value)}${properties ? `;${properties}` : ''}`;
}

function parseMember(member: string): [string, BaggageEntry] | undefined {
  const [pair, ...rest] = member.split(';');
  const [key, value] = splitPair(pair!);
  if (value === undefined || !TOKEN.test(key) || !READABLE_VALUE.test(value)) return undefined;
  const entry: BaggageEntry = { value: percentDecode(value) };
  const properties = validProperties(rest);
  if (properties) entry.metadata = baggageEntryMetadataFromString(properties);
  return [percentDecode(key), entry];
}

function validProperties(properties: string[]): string {
  return properties
    .map(splitPair)
    .filter(([key, value = '']) => TOKEN.test(key) && OCTETS.test(value))
    .map(([key, value]) => (value === undefined ? key : `${key}=${value}`))
    .join(';');
}

function splitPair(text: string): [key: string, value?: string] {
  const equals = text.indexOf('=');
  return equals < 0
    ? [trimBlanks(text)]
    : [trimBlanks(text.slice(0, equals)), trimBlanks(text.slice(equals + 1))];
}
