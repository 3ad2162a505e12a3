import { isDouble, toNumber, type Value } from '../../model/value.ts';
import { OttlTypeError } from './errors.ts';
import { formatJsonDouble } from './numbers.ts';
import { asBuffer, compareStrings } from './utf8.ts';
import { Duration, Id, type OttlValue, Structure, Time } from './values.ts';

const NANOS_PER_SECOND = 1_000_000_000n;
const HTML_AND_INVALID = /[<>&\b\f\u2028\u2029]|\p{Surrogate}/gu;
const INVALID = /[\u2028\u2029]|\p{Surrogate}/gu;

/** `pcommon.Value.AsString`: bytes in base64, nil as '', and maps and lists as JSON with sorted keys. */
export function valueAsString(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  if (value instanceof Uint8Array) return asBuffer(value).toString('base64');
  if (isDouble(value)) return formatJsonDouble(toNumber(value));
  if (typeof value !== 'object') return String(value);
  try {
    return toJson(value, false);
  } catch {
    // A NaN or an infinity inside.
    return '';
  }
}

/**
 * JSON as OTTL's converters write it, with `<` escaped and `1e-08`; or without `escapeHtml` as pdata
 * writes it, with `<` and `1e-8`. Throws for what JSON cannot hold.
 */
export function toJson(value: OttlValue, escapeHtml: boolean = true): string {
  if (typeof value === 'string') return quote(value, escapeHtml);
  if (isDouble(value)) {
    if (!Number.isFinite(toNumber(value))) throw new OttlTypeError('NaN and infinity have no JSON form');
    const text = formatJsonDouble(toNumber(value));
    return escapeHtml ? text.replace(/e-(\d)$/, 'e-0$1') : text;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => toJson(item, escapeHtml)).join(',')}]`;
  if (value instanceof Uint8Array) return `"${asBuffer(value).toString('base64')}"`;
  if (value instanceof Time) return `"${formatRfc3339(value)}"`;
  if (value instanceof Duration) return String(value.nanos);
  if (value instanceof Id) return `[${Buffer.from(value.hex, 'hex').join(',')}]`;
  if (value instanceof Structure) return '{}';
  const keys = [...value.keys()].sort(compareStrings);
  return `{${keys.map((key) => `${quote(key, escapeHtml)}:${toJson(value.get(key)!, escapeHtml)}`).join(',')}}`;
}

function quote(text: string, escapeHtml: boolean): string {
  // JSON.stringify would escape a lone surrogate itself, so the text is quoted piece by piece.
  let quoted = '';
  let from = 0;
  for (const { 0: character, index } of text.matchAll(escapeHtml ? HTML_AND_INVALID : INVALID)) {
    const code = character.toWellFormed().charCodeAt(0).toString(16).padStart(4, '0');
    quoted += `${JSON.stringify(text.slice(from, index)).slice(1, -1)}\\u${code}`;
    from = index + 1;
  }
  return `"${quoted}${JSON.stringify(text.slice(from)).slice(1)}`;
}

function formatRfc3339({ nanos, zone }: Time): string {
  const fraction = ((nanos % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  const seconds = Number((nanos - fraction) / NANOS_PER_SECOND);
  const { offset } = zone.at(seconds);
  const local = new Date((seconds + offset) * 1000);
  if (!(local.getUTCFullYear() >= 0 && local.getUTCFullYear() <= 9999)) {
    throw new OttlTypeError('a time outside the years 0 to 9999 has no JSON form');
  }
  const decimals = `.${String(fraction).padStart(9, '0')}`.replace(/\.?0*$/, '');
  const hoursAndMinutes = new Date(Math.abs(offset) * 1000).toISOString().slice(11, 16);
  const suffix = offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${hoursAndMinutes}`;
  return local.toISOString().slice(0, 19) + decimals + suffix;
}
