import type { Baggage, Context } from '@opentelemetry/api';
import type { ReadableSpan, Span, SpanProcessor } from '@opentelemetry/sdk-trace';
import type { Guards } from '../context/guards.ts';
import { hiddenField } from '../context/hidden-field.ts';
import { BAGGAGE_KEY, GUARD_REASON } from '../context/keys.ts';
import { monotonicNow } from '../context/monotonic.ts';
import { LIFE, lifeIn, SpanLife, type GuardedSpan } from '../context/span-life.ts';
import type { Resource } from '../model/origin.ts';
import { spanFromUpstream } from './from-upstream.ts';
import type { SpanHook, SpanSink } from './settings.ts';

const baggageOf = hiddenField<Baggage | undefined>();

export interface BridgeOptions {
  readonly guards: Guards;
  readonly sink: SpanSink;
  readonly hooks?: readonly SpanHook[];
  /** Whether this is the last holder of an ended span, and so may empty it. */
  readonly ownsSpans: boolean;
  resourceOf(span: ReadableSpan): Resource;
}

/** Puts the spans of upstream's tracer under our guards, and into our pipeline. Unsampled ones never reach it. */
export function bridgeSpans({
  guards,
  sink,
  hooks = [],
  ownsSpans,
  resourceOf,
}: BridgeOptions): Pick<SpanProcessor, 'onStart' | 'onEnding' | 'onEnd'> {
  return {
    onStart(span: Span & GuardedSpan, context: Context): void {
      const parent = span.parentSpanContext;
      const life = (span[LIFE] = new SpanLife(parent && lifeIn(context), monotonicNow()));
      guards.openSpans.add(life, span);
      const formerParent = parent ? undefined : guards.stale?.formerParent(context, span.name);
      if (formerParent) span.addLink({ context: formerParent }).setAttribute(GUARD_REASON, 'stale_context');
      baggageOf.set(span, context.getValue(BAGGAGE_KEY) as Baggage | undefined);
      const { traceId, spanId, traceFlags } = span.spanContext();
      if (traceFlags & 1)
        sink.spanStarted(traceId.toLowerCase(), spanId, parent && !parent.isRemote ? parent.spanId : '');
      for (const hook of hooks) hook.onStart?.(span, context);
    },
    onEnding(span: Span): void {
      for (const hook of hooks) hook.onEnding?.(span);
    },
    onEnd(span: ReadableSpan): void {
      const life = (span as ReadableSpan & { [LIFE]?: SpanLife })[LIFE];
      if (life) {
        life.endedAt = monotonicNow();
        guards.openSpans.remove(life);
      }
      if (span.spanContext().traceFlags & 1)
        sink.consumeSpan(spanFromUpstream(span, resourceOf(span)), baggageOf.get(span));
      if (!ownsSpans || !guards.releasesSpans) return;
      Object.assign(span, { attributes: {}, events: [], links: [] });
      guards.stats.releasedSpans++;
    },
  };
}
