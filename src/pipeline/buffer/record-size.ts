import type { LogRecord } from '../../model/log.ts';
import type { SpanRecord } from '../../model/span.ts';
import type { Value, ValueMap } from '../../model/value.ts';

// Rough heap costs in bytes, beside the text itself.
const RECORD = 450;
const PART = 250;
const ENTRY = 40;

export function sizeOfSpan(span: SpanRecord): number {
  let size = RECORD + span.name.length + span.statusMessage.length + sizeOfMap(span.attributes);
  for (const event of span.events) size += PART + event.name.length + sizeOfMap(event.attributes);
  for (const link of span.links) size += PART + sizeOfMap(link.attributes);
  return size;
}

export function sizeOfLog(log: LogRecord): number {
  return RECORD + sizeOfValue(log.body) + sizeOfMap(log.attributes);
}

/** Keys are left out: they are nearly always constants, which all records share. */
function sizeOfMap(map: ValueMap): number {
  let size = map.size * ENTRY;
  for (const value of map.values()) size += sizeOfValue(value);
  return size;
}

function sizeOfValue(value: Value): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (value instanceof Map) return PART + sizeOfMap(value);
  if (Array.isArray(value)) return value.reduce<number>((size, item) => size + ENTRY + sizeOfValue(item), 0);
  return value instanceof Uint8Array ? value.length : 0;
}
