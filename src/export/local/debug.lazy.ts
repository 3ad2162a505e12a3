import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { printable, printableLines } from '../../diagnostics/printable.ts';
import type { Destination } from '../../model/destination.ts';
import type { DataPoint } from '../../model/metric.ts';
import { toOtlpJson } from '../../model/otlp-json/write.ts';
import { countItems, type RecordOf, type Signal } from '../../model/signal.ts';
import { WholeDouble, type Value, type ValueMap } from '../../model/value.ts';
import { countOf } from '../report/endpoint.ts';
import { immediateDestination } from './immediate.ts';
import { writeFully } from './write-fully.ts';

const STDERR = 2;

const linesOf: { [S in Signal]: (record: RecordOf[S]) => string[] } = {
  traces: (span) => [[span.name, span.traceId, span.spanId, ...pairs(span.attributes)].join(' ')],
  logs: (log) => [[show(log.body), ...pairs(log.attributes)].join(' ')],
  metrics: ({ name, data }) =>
    data.points.map((point) => `${name}{${pairs(point.attributes).join(',')}} ${measurement(point)}`),
};

/** Prints to stderr: a count, then a line for each record if `normal`, or every field if `detailed`. */
export function openDebug<S extends Signal>(
  signal: S,
  { id = 'debug', verbosity }: { id?: string; verbosity: 'basic' | 'normal' | 'detailed' },
  diagnostics: Diagnostics,
): Destination<RecordOf[S]> {
  return immediateDestination(signal, id, diagnostics, (records) => {
    let lines: string[] = [];
    if (verbosity === 'normal') lines = records.flatMap(linesOf[signal]).map(printable);
    if (verbosity === 'detailed')
      lines = [printableLines(JSON.stringify(JSON.parse(toOtlpJson(signal, records)), null, 2))];
    const heading = `[@org/otel] ${printable(id)}: ${countOf(signal, countItems(signal, records))}`;
    writeFully(STDERR, Buffer.from(`${[heading, ...lines].join('\n')}\n`));
  });
}

function measurement(point: DataPoint): string {
  return 'value' in point ? show(point.value) : `count=${point.count} sum=${point.sum ?? ''}`;
}

function pairs(map: ValueMap): string[] {
  return Array.from(map, ([key, value]) => `${key}=${show(value)}`);
}

function show(value: Value): string {
  if (value instanceof Map) return `{${pairs(value).join(',')}}`;
  if (Array.isArray(value)) return `[${value.map(show).join(',')}]`;
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  return String(value instanceof WholeDouble ? value.value : (value ?? ''));
}
