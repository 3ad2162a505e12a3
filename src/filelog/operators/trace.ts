import type { Setting } from '../../config/pipeline-file/setting.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { valueAsString } from '../../ottl/runtime/stringify.ts';
import type { Entry } from '../entries/entry.ts';
import { Field, readField } from '../entries/field.ts';
import type { Process } from './operator.ts';

/** As in the Collector, an id of the wrong length is cut, or filled up with zeros. */
function asId(hex: string, length: number): string {
  const id = hex.slice(0, length).toLowerCase().padEnd(length, '0');
  return /^0*$/.test(id) ? '' : id;
}

const PARTS: Record<string, (entry: Entry, hex: string) => unknown> = {
  trace_id: (entry, hex) => (entry.traceId = asId(hex, 32)),
  span_id: (entry, hex) => (entry.spanId = asId(hex, 16)),
  trace_flags: (entry, hex) => (entry.flags = parseInt(hex.slice(0, 2) || '0', 16)),
};

export function readTraceParser(settings: Setting): Process {
  const parts = Object.entries(PARTS).map(([name, store]) => {
    const from = readField(settings.get(name).get('parse_from')) ?? new Field('body', name);
    return { from, store };
  });
  return (entry) => {
    let invalid: Field | undefined;
    for (const { from, store } of parts) {
      const value = from.get(entry);
      if (value === undefined) continue;
      const hex = valueAsString(value);
      if (value !== null && hex.length % 2 === 0 && !/[^\da-f]/i.test(hex)) store(entry, hex);
      else invalid ??= from;
    }
    if (invalid) throw new OttlError(`${invalid.toString()} is not an even number of hex digits`);
  };
}
