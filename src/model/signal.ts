import { cloneLog, type LogRecord } from './log.ts';
import { cloneMetric, type MetricRecord } from './metric.ts';
import { cloneSpan, type SpanRecord } from './span.ts';

export const SIGNALS = ['traces', 'logs', 'metrics'] as const;
export type Signal = (typeof SIGNALS)[number];

export interface RecordOf {
  traces: SpanRecord;
  logs: LogRecord;
  metrics: MetricRecord;
}

/** A deep copy that still shares the resource and the scope. */
export const cloneRecord: { [S in Signal]: (record: RecordOf[S]) => RecordOf[S] } = {
  traces: cloneSpan,
  logs: cloneLog,
  metrics: cloneMetric,
};

/** The unit of every counter: spans, log records, or metric data points. */
export function countItems<S extends Signal>(signal: S, records: readonly RecordOf[S][]): number {
  if (signal !== 'metrics') return records.length;
  return (records as readonly MetricRecord[]).reduce((total, metric) => total + metric.data.points.length, 0);
}
