import { isSpanContextValid, isValidTraceId, type Context, type SpanContext } from '@opentelemetry/api';
import { SPAN_KEY } from '../context/keys.ts';
import { LIFE, type GuardedSpan } from '../context/span-life.ts';

/** The ids of a context's span, if it has valid ones. Our own spans need no check. */
export function spanContextIn(context: Context): SpanContext | undefined {
  const span = context.getValue(SPAN_KEY) as GuardedSpan | undefined;
  if (span?.[LIFE]) return span.spanContext();
  return validated(claimedBy(span));
}

/** A load balancer may name the trace without being a span of it. */
export function offeredTraceId(context: Context): string | undefined {
  const offered = claimedBy(context.getValue(SPAN_KEY) as GuardedSpan | undefined);
  return offered?.isRemote && isValidTraceId(offered.traceId) ? offered.traceId.toLowerCase() : undefined;
}

function claimedBy(span: GuardedSpan | undefined): SpanContext | undefined {
  return typeof span?.spanContext === 'function' ? span.spanContext() : undefined;
}

/** A span context that has been through JSON has a trace state without methods. */
export function traceStateOf({ traceState }: SpanContext): SpanContext['traceState'] {
  return typeof traceState?.serialize === 'function' ? traceState : undefined;
}

/** The API allows upper-case ids; records have lower-case ones. */
function validated(given: SpanContext | undefined): SpanContext | undefined {
  if (!given || !isSpanContextValid(given)) return undefined;
  const [traceId, spanId] = [given.traceId.toLowerCase(), given.spanId.toLowerCase()];
  const traceState = traceStateOf(given);
  return traceId === given.traceId && spanId === given.spanId && traceState === given.traceState
    ? given
    : { ...given, traceId, spanId, traceState };
}
