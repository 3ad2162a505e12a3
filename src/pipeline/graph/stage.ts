import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { RecordOf, Signal } from '../../model/signal.ts';
import type { TraceMemory } from '../buffer/trace-memory.ts';
import type { StepContext } from '../processor.ts';
import type { Gaps } from './adoption.ts';

export type AnyRecord = RecordOf[Signal];

/**
 * Takes ownership of the array and its records, of which there is at least one. Where a step needs whole
 * traces, the spans are those of one trace, and `gaps` holds what the steps so far have dropped from it.
 */
export type Stage = (records: AnyRecord[], gaps: Gaps | undefined) => void;

/** Follows records through the graph, for `org-otel apply --explain`. */
export interface Witness {
  /** A step is about to see these records. */
  before(id: string, signal: Signal, records: readonly AnyRecord[]): void;
  rule(text: string): void;
  /** The step is done with them. Any verdict but `kept` is a phrase such as "dropped by". */
  after(verdict: string): void;
  event(signal: Signal, record: AnyRecord, text: string): void;
}

export interface StageContext {
  readonly signal: Signal;
  readonly diagnostics: Diagnostics;
  readonly decisions: TraceMemory;
  readonly droppedSpans: TraceMemory;
  readonly witness: Witness | undefined;
}

export function stepContext(id: string, { diagnostics, witness }: StageContext): StepContext {
  return {
    id,
    warn: (message) => diagnostics.reporter.warn(`step ${id}`, `${id}: ${message}`),
    explain: witness && ((rule) => witness.rule(rule)),
  };
}

/** What a step failed on may still hold what it was to remove, so it goes no further. */
export function loseToError(id: string, count: number, error: unknown, context: StageContext): void {
  context.diagnostics.ledger[context.signal].lose(`error in ${id}`, count);
  context.diagnostics.reporter.warn(
    `failure ${id}`,
    `${id} failed, so the record is not exported: ${messageOf(error)}`,
  );
}
