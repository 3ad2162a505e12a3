import type { AnyRecord } from '../../pipeline/graph/stage.ts';

// A symbol-keyed property follows a record into its copies, and no encoder sees it.
const ORDINAL = Symbol('ordinal');
type Numbered = AnyRecord & { [ORDINAL]?: number };

export function numberRecords(records: readonly Numbered[]): void {
  records.forEach((record, index) => (record[ORDINAL] = index));
}

/** The place in the input of the record, or of the one that it is a copy of. One that a rule made comes last. */
export function ordinalOf(record: Numbered): number {
  return record[ORDINAL] ?? Number.MAX_SAFE_INTEGER;
}
