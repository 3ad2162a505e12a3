import { ConsoleLogRecordExporter } from '@opentelemetry/sdk-logs';
import { ConsoleMetricExporter } from '@opentelemetry/sdk-metrics';
import { ConsoleSpanExporter } from '@opentelemetry/sdk-trace';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Destination } from '../../model/destination.ts';
import type { RecordOf, Signal } from '../../model/signal.ts';
import { toPayloads, type PayloadOf } from '../readable/index.ts';
import { immediateDestination } from './immediate.ts';

const exporters: { [S in Signal]: { export(payload: PayloadOf[S], done: () => void): void } } = {
  traces: new ConsoleSpanExporter(),
  logs: new ConsoleLogRecordExporter(),
  metrics: new ConsoleMetricExporter(),
};

/** Prints to stdout through upstream's exporters, as each record comes. */
export function openConsole<S extends Signal>(signal: S, diagnostics: Diagnostics): Destination<RecordOf[S]> {
  return immediateDestination(signal, 'console', diagnostics, (records) => {
    for (const payload of toPayloads[signal](records)) exporters[signal].export(payload, () => {});
  });
}
