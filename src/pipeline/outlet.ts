import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Destination } from '../model/destination.ts';
import { countItems, type RecordOf, type Signal } from '../model/signal.ts';
import type { PipelineOptions } from './contract.ts';

type Send<S extends Signal> = (records: readonly RecordOf[S][]) => void;

/** The processors and exporters that the user gave to `start()`. */
export interface Tap<S extends Signal> {
  readonly show: Send<S>;
  readonly destinations: readonly Destination<RecordOf[S]>[];
}

export function createTap<S extends Signal>(signal: S, options: PipelineOptions): Tap<S> | undefined {
  const { ledger, reporter } = options.diagnostics;
  const observer = options.observers?.[signal];
  const destinations = options.extraDestinations?.(signal) ?? [];
  if (!observer && destinations.length === 0) return undefined;
  return {
    destinations,
    show(records) {
      try {
        observer?.(records);
      } catch (error) {
        reporter.warn('observer', `A processor given to start() threw: ${messageOf(error)}`);
      }
      ledger[signal].copied += countItems(signal, records) * destinations.length;
      for (const destination of destinations) destination.consume(records);
    },
  };
}

/** The end of a pipeline. Destinations only read, so they all get the same records. */
export function createOutlet<S extends Signal>(
  signal: S,
  destinations: readonly Destination<RecordOf[S]>[],
  tap: Tap<S> | undefined,
  { ledger }: Diagnostics,
): Send<S> {
  const account = ledger[signal];
  const [first] = destinations;
  if (first && destinations.length === 1 && !tap) return (records) => first.consume(records);
  return (records) => {
    tap?.show(records);
    const count = countItems(signal, records);
    // With only the user's exporters, the first of them has the record itself and not a copy.
    if (first || tap?.destinations.length) account.copied += count * (destinations.length - 1);
    else if (tap) account.delivered += count;
    else account.drop('no exporter', count);
    for (const destination of destinations) destination.consume(records);
  };
}
