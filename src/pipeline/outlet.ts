import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Destination } from '../model/destination.ts';
import { countItems, type RecordOf, type Signal } from '../model/signal.ts';
import type { Observer } from './contract.ts';

/** The end of a pipeline. Destinations only read, so they all get the same records. */
export function createOutlet<S extends Signal>(
  signal: S,
  destinations: readonly Destination<RecordOf[S]>[],
  observer: Observer<S> | undefined,
  { ledger, reporter }: Diagnostics,
): (records: readonly RecordOf[S][]) => void {
  const account = ledger[signal];
  const [first] = destinations;
  if (first && destinations.length === 1 && !observer) return (records) => first.consume(records);
  return (records) => {
    try {
      observer?.(records);
    } catch (error) {
      reporter.warn('observer', `A processor given to start() threw: ${messageOf(error)}`);
    }
    const count = countItems(signal, records);
    if (first) account.copied += count * (destinations.length - 1);
    else if (observer) account.delivered += count;
    else account.drop('no exporter', count);
    for (const destination of destinations) destination.consume(records);
  };
}
