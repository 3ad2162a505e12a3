import type { DataPoint, MetricData, MetricRecord } from '../../../model/metric.ts';
import type { RecordOf, Signal } from '../../../model/signal.ts';
import type { SpanEvent, SpanRecord } from '../../../model/span.ts';
import type { ContextName } from '../../../ottl/index.ts';
import type { RecordStep, StepContext } from '../../processor.ts';

type AnyRecord = RecordOf[Signal];
type Matches = (record: AnyRecord, item?: SpanEvent | DataPoint) => boolean;

export interface DropCondition {
  readonly text: string;
  readonly context: ContextName;
  compile(context: StepContext): Matches;
}

export function createFilterStep(
  conditions: readonly DropCondition[],
  context: StepContext,
): RecordStep<AnyRecord> | undefined {
  if (conditions.length === 0) return undefined;
  const checks = conditions.map((condition) => createCheck(condition, context));
  return {
    // A whole resource is never part of a trace, unless an earlier step gave some spans their own.
    dropsSpans: conditions.some((condition) => condition.context === 'span' || condition.context === 'scope'),
    process(record) {
      for (const survives of checks) if (!survives(record)) return false;
      return true;
    },
  };
}

function createCheck(condition: DropCondition, context: StepContext): (record: AnyRecord) => boolean {
  const survives = checkFor(condition.context, condition.compile(context));
  const { explain } = context;
  if (!explain) return survives;
  return (record) => {
    explain(condition.text);
    return survives(record);
  };
}

function checkFor(context: ContextName, matches: Matches): (record: AnyRecord) => boolean {
  if (context === 'spanevent') {
    return (record) => {
      const span = record as SpanRecord;
      if (span.events.length > 0) span.events = span.events.filter((event) => !matches(span, event));
      return true;
    };
  }
  if (context === 'datapoint') {
    return (record) => {
      const metric = record as MetricRecord;
      const points = (metric.data.points as DataPoint[]).filter((point) => !matches(metric, point));
      metric.data = { ...metric.data, points } as MetricData;
      return points.length > 0 || metric.data.type === 'empty';
    };
  }
  return (record) => !matches(record);
}
