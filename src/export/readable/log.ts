import type { ReadableLogRecord } from '@opentelemetry/sdk-logs';
import { toJs } from '../../model/js-value.ts';
import type { LogRecord } from '../../model/log.ts';
import { hrTimeFromNanos } from '../../model/time.ts';
import { toAttributes, toSpanContext, toUpstreamResource, toUpstreamScope } from './common.ts';

export function toReadableLogRecord(log: LogRecord): ReadableLogRecord {
  return {
    hrTime: hrTimeFromNanos(log.time || log.observedTime),
    hrTimeObserved: hrTimeFromNanos(log.observedTime),
    spanContext: log.traceId ? toSpanContext(log.traceId, log.spanId, log.flags) : undefined,
    severityText: log.severityText || undefined,
    severityNumber: log.severityNumber || undefined,
    body: (toJs(log.body) ?? undefined) as ReadableLogRecord['body'],
    eventName: log.eventName || undefined,
    resource: toUpstreamResource(log.resource),
    instrumentationScope: toUpstreamScope(log.scope),
    attributes: toAttributes(log.attributes),
    droppedAttributesCount: log.droppedAttributesCount,
  };
}
