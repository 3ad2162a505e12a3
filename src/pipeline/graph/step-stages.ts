import { countItems } from '../../model/signal.ts';
import type { MetricRecord } from '../../model/metric.ts';
import type { SpanRecord } from '../../model/span.ts';
import type { RecordStep, TraceDecision, TraceStep } from '../processor.ts';
import { noteDropped, trimmed, type DroppedSpans } from './adoption.ts';
import { loseToError, type AnyRecord, type Stage, type StageContext } from './stage.ts';

export interface PlacedStep {
  readonly id: string;
  /** Unique in the graph, and the same after a reload. */
  readonly memoryKey: string;
  readonly step: RecordStep<AnyRecord> | TraceStep;
}

export function stepStage({ id, memoryKey, step }: PlacedStep, next: Stage, context: StageContext): Stage {
  if ('decide' in step) return wholeTraceStage(id, memoryKey, step, next, context);
  const added: AnyRecord[] = [];
  const survives = countedStep(id, step, added, context);
  if (step.dropsSpans && context.signal === 'traces')
    return adoptingStage(memoryKey, survives, next, context);
  return (records, gaps) => {
    let kept = 0;
    for (const record of records) if (survives(record)) records[kept++] = record;
    if (kept < records.length) records.length = kept;
    if (added.length > 0) for (const record of added.splice(0)) records.push(record);
    if (records.length > 0) next(records, gaps);
  };
}

/** Runs the step on one record, and settles the ledger for whatever it did. */
function countedStep(
  id: string,
  step: RecordStep<AnyRecord>,
  added: AnyRecord[],
  context: StageContext,
): (record: AnyRecord) => boolean {
  const { signal, witness } = context;
  const account = context.diagnostics.ledger[signal];
  const isMetric = signal === 'metrics';
  return (record) => {
    const before = isMetric ? (record as MetricRecord).data.points.length : 1;
    const addedBefore = added.length;
    witness?.before(id, signal, [record]);
    let isKept: boolean;
    try {
      isKept = step.process(record, added);
    } catch (error) {
      added.length = addedBefore;
      loseToError(id, before, error, context);
      witness?.after('lost to an error in');
      return false;
    }
    witness?.after(isKept ? 'kept' : 'dropped by');
    const after = !isKept ? 0 : isMetric ? (record as MetricRecord).data.points.length : 1;
    if (after < before) account.drop(id, before - after);
    else account.copied += after - before;
    if (added.length > addedBefore) {
      const fresh = added.slice(addedBefore);
      account.copied += countItems(signal, fresh);
      for (const made of fresh)
        witness?.event(signal, record, `${id} made the metric "${(made as MetricRecord).name}" from it`);
    }
    return isKept;
  };
}

function adoptingStage(
  memoryKey: string,
  survives: (record: AnyRecord) => boolean,
  next: Stage,
  { droppedSpans: memory }: StageContext,
): Stage {
  return (records, gaps) => {
    const spans = records as SpanRecord[];
    const { traceId } = spans[0]!;
    let dropped = memory.recall<DroppedSpans>(traceId, memoryKey);
    let kept = 0;
    for (const span of spans) {
      if (survives(span)) spans[kept++] = span;
      else noteDropped((dropped ??= new Map()), span);
    }
    if (dropped) {
      const remembered = trimmed(dropped);
      memory.remember(traceId, memoryKey, remembered, 3 + remembered.size);
      spans.length = kept;
    }
    if (kept > 0) next(spans, dropped ? { dropped, earlier: gaps } : gaps);
  };
}

function wholeTraceStage(
  id: string,
  memoryKey: string,
  step: TraceStep,
  next: Stage,
  context: StageContext,
): Stage {
  const { decisions: memory, witness, diagnostics } = context;
  return (records, gaps) => {
    const spans = records as SpanRecord[];
    const { traceId } = spans[0]!;
    witness?.before(id, 'traces', spans);
    let decision: TraceDecision;
    try {
      decision = step.decide(spans, memory.recall(traceId, memoryKey));
    } catch (error) {
      loseToError(id, spans.length, error, context);
      return witness?.after('lost to an error in');
    }
    witness?.after(decision.keep ? 'kept' : 'dropped by');
    if (!decision.keep || !step.keepsAreOpen) memory.remember(traceId, memoryKey, decision, 1);
    if (decision.keep) next(spans, gaps);
    else diagnostics.ledger.traces.drop(id, spans.length);
  };
}
