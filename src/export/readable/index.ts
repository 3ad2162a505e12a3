import type { LogRecordExporter, ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { PushMetricExporter, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { ReadableSpan, SpanExporter } from '@opentelemetry/sdk-trace';
import type { RecordOf, Signal } from '../../model/signal.ts';
import { toReadableLogRecord } from './log.ts';
import { toResourceMetrics } from './metrics.ts';
import { toReadableSpan } from './span.ts';

export { toReadableLogRecord, toReadableSpan, toResourceMetrics };

export interface UpstreamExporterOf {
  traces: SpanExporter;
  logs: LogRecordExporter;
  metrics: PushMetricExporter;
}

export interface PayloadOf {
  traces: ReadableSpan[];
  logs: ReadableLogRecord[];
  metrics: ResourceMetrics;
}

/** The first argument of each call to an upstream exporter's `export`. */
export const toPayloads: { [S in Signal]: (records: readonly RecordOf[S][]) => PayloadOf[S][] } = {
  traces: (records) => [records.map(toReadableSpan)],
  logs: (records) => [records.map(toReadableLogRecord)],
  metrics: toResourceMetrics,
};
