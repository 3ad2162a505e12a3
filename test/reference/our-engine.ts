import type { DataPoint, MetricRecord } from '../../src/model/metric.ts';
import type { Origin } from '../../src/model/origin.ts';
import { fromOtlpObject, toOtlpJson } from '../../src/model/otlp-json/index.ts';
import type { SpanRecord } from '../../src/model/span.ts';
import {
  compileConditions,
  compileStatements,
  OttlLoadError,
  OttlRuntimeError,
} from '../../src/ottl/index.ts';
import type { OttlQuestion } from './ottl-question.ts';
import type { Answer } from './runner.ts';

// The reference runs in UTC, and local time must mean the same on our side.
process.env.TZ = 'UTC';

type Conditions = ReturnType<typeof compileConditions>;

/** Drops the events or points that match, and says whether the record itself stays. */
function survives(record: Origin, conditions: Conditions): boolean {
  if (conditions.context === 'spanevent') {
    const span = record as SpanRecord;
    span.events = span.events.filter((event) => !conditions.matches(span, event));
    return true;
  }
  if (conditions.context !== 'datapoint') return !conditions.matches(record);
  const data = (record as MetricRecord).data as { points: DataPoint[] };
  data.points = data.points.filter((point) => !conditions.matches(record, point));
  return data.points.length > 0;
}

/** Answers as the transform or filter processor would, with the OTTL engine alone. */
export function askOurEngine(question: OttlQuestion): Answer {
  const { kind, rules, fixture, context = fixture.context, errorMode } = question;
  const { signal } = fixture;
  const options = {
    signal,
    errorMode,
    context: context === 'infer' ? undefined : (context as Conditions['context']),
  };
  let records: Origin[] = fromOtlpObject(fixture.input, signal).records;
  try {
    if (kind === 'statements') {
      compileStatements(rules, { ...options, processor: 'transform' }).apply(records);
    } else {
      const conditions = compileConditions(rules, { ...options, processor: 'filter' });
      records = records.filter((record) => survives(record, conditions));
    }
  } catch (error) {
    if (error instanceof OttlLoadError) return { loadError: error.message };
    if (error instanceof OttlRuntimeError) return { runError: error.message };
    throw error;
  }
  return { output: JSON.parse(toOtlpJson(signal, records as SpanRecord[])) as object };
}
