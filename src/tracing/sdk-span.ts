import { createTraceState } from '@opentelemetry/api';
import type { Attributes, Context, HrTime, Link, SpanContext, SpanStatus } from '@opentelemetry/api';
import type { Span as UpstreamSpan, TimedEvent } from '@opentelemetry/sdk-trace';
import { mapToJs } from '../model/js-value.ts';
import { hrTimeFromNanos } from '../model/time.ts';
import { attributesView } from './attributes.ts';
import { callHooks } from './hooks.ts';
import { LeanSpan } from './span.ts';

/**
 * Adds what upstream's `Span` lets processors and instrumentations read, worked out only when they do.
 * An ended span has let go of its record, and reads as empty.
 */
export class SdkSpan extends LeanSpan {
  get attributes(): Attributes {
    return this.recording ? attributesView(this.recording.record, this.settings.limits.span) : {};
  }

  get parentSpanContext(): SpanContext | undefined {
    return this.recording?.parent;
  }

  get startTime(): HrTime {
    return hrTimeFromNanos(this.recording?.record.startTime ?? 0n);
  }

  get endTime(): HrTime {
    return hrTimeFromNanos(this.recording?.record.endTime ?? 0n);
  }

  get duration(): HrTime {
    const record = this.recording?.record;
    return record?.endTime ? hrTimeFromNanos(record.endTime - record.startTime) : [-1, -1];
  }

  get status(): SpanStatus {
    const { statusCode = 0, statusMessage } = this.recording?.record ?? {};
    return statusMessage ? { code: statusCode, message: statusMessage } : { code: statusCode };
  }

  get events(): TimedEvent[] {
    return (this.recording?.record.events ?? []).map((event) => ({
      ...event,
      time: hrTimeFromNanos(event.time),
      attributes: attributesView(event, this.settings.limits.event),
    }));
  }

  get links(): Link[] {
    return (this.recording?.record.links ?? []).map(({ traceId, spanId, flags, traceState, attributes }) => ({
      context: { traceId, spanId, traceFlags: flags & 0xff, traceState: stateOf(traceState) },
      attributes: mapToJs(attributes),
    }));
  }

  get resource(): { attributes: Attributes } {
    return { attributes: mapToJs(this.settings.resource.current.attributes) };
  }

  get instrumentationScope(): { name: string; version?: string; schemaUrl?: string } {
    const { name = '', version, schemaUrl } = this.recording?.record.scope ?? {};
    return { name, version: version || undefined, schemaUrl: schemaUrl || undefined };
  }

  get droppedAttributesCount(): number {
    return this.recording?.record.droppedAttributesCount ?? 0;
  }

  get droppedEventsCount(): number {
    return this.recording?.record.droppedEventsCount ?? 0;
  }

  get droppedLinksCount(): number {
    return this.recording?.record.droppedLinksCount ?? 0;
  }

  onStart(parentContext: Context): void {
    callHooks(this.settings, 'onStart', this as unknown as UpstreamSpan, parentContext);
  }

  protected override onEnding(): void {
    callHooks(this.settings, 'onEnding', this as unknown as UpstreamSpan);
  }
}

function stateOf(text: string): SpanContext['traceState'] {
  return text ? createTraceState(text) : undefined;
}
