import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Destination } from '../../model/destination.ts';
import { countItems, type RecordOf, type Signal } from '../../model/signal.ts';
import { inBackground } from '../background.ts';

/** A destination that is done with its records when `write` returns, and so holds nothing. */
export function immediateDestination<S extends Signal>(
  signal: S,
  name: string,
  { ledger, reporter }: Diagnostics,
  write: (records: readonly RecordOf[S][]) => void,
): Destination<RecordOf[S]> {
  const account = ledger[signal];
  return {
    consume(records) {
      const count = countItems(signal, records);
      try {
        inBackground(() => write(records));
        account.delivered += count;
      } catch (error) {
        account.lose('exporter_failed', count);
        reporter.warn(`export ${name}`, `The ${name} exporter lost ${signal}: ${messageOf(error)}`);
      }
    },
    hasRoom: () => true,
    checkpoint: () => Promise.resolve(true),
    flush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
  };
}
