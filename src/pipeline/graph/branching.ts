import { cloneRecord, countItems, type Signal } from '../../model/signal.ts';
import type { Tap } from '../outlet.ts';
import type { AnyRecord, Stage, StageContext } from './stage.ts';

// Shared by a record and its copies, since a symbol-keyed property follows it through clones.
const OBSERVED = Symbol('observed');
type Marked = AnyRecord & { [OBSERVED]?: { done: boolean } };

/** Makes the records of a further branch, which share nothing that a rule can change. */
export type Copier = (records: readonly AnyRecord[]) => AnyRecord[];

export function createCopier({ signal, diagnostics }: StageContext, isObserved: boolean): Copier {
  const clone = cloneRecord[signal] as (record: AnyRecord) => AnyRecord;
  return (records) => {
    if (isObserved) for (const record of records as Marked[]) record[OBSERVED] ??= { done: false };
    diagnostics.ledger[signal].copied += countItems(signal, records);
    return records.map((record) => clone(record));
  };
}

/** Of a record's copies, shows the user's own code only the first to reach an exporter. */
export function showingOnce(tap: Tap<Signal>): Tap<Signal> {
  const show = (records: readonly Marked[]): void => {
    const unseen = records.filter((record) => !record[OBSERVED]?.done);
    for (const { [OBSERVED]: mark } of unseen) if (mark) mark.done = true;
    if (unseen.length > 0) tap.show(unseen);
  };
  return { ...tap, show };
}

export function fanOut(branches: readonly Stage[], copy: Copier): Stage {
  const [others, last] = [branches.slice(0, -1), branches.at(-1)!];
  if (others.length === 0) return last;
  return (records, gaps) => {
    for (const branch of others) branch(copy(records), gaps);
    last(records, gaps);
  };
}
