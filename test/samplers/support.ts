import { ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { parseTraceState } from '../../propagators/trace-state.ts';

/** A seeded xorshift generator of numbers from 0 to 1, and of trace ids. */
export function seeded(seed = 2463534242) {
  const next = () => ((seed ^= seed << 13), (seed ^= seed >>> 17), (seed ^= seed << 5), seed >>> 0);
  const word = () => next().toString(16).padStart(8, '0');
  return { random: () => next() / 2 ** 32, traceId: () => word() + word() + word() + word() };
}

export function ask(sampler, traceId, { context = ROOT_CONTEXT, name = 'GET', attributes = {} } = {}) {
  const result = sampler.shouldSample(context, traceId, name, SpanKind.SERVER, attributes, []);
  const state = result.traceState ?? trace.getSpanContext(context)?.traceState;
  return { sampled: result.decision === 2, state: state?.serialize() ?? '' };
}

export function under(traceId, { sampled = true, isRemote = true, state = '' } = {}) {
  const parent = {
    traceId,
    spanId: '1'.repeat(16),
    traceFlags: +sampled,
    isRemote,
    traceState: parseTraceState(state),
  };
  return { context: trace.setSpanContext(ROOT_CONTEXT, parent) };
}

export function shareOf(sampler, options, count = 20_000) {
  const { traceId } = seeded();
  let sampled = 0;
  for (let index = 0; index < count; index++) sampled += +ask(sampler, traceId(), options).sampled;
  return sampled / count;
}

/** Four standard deviations of a share measured over `count` trials. */
export function margin(rate, count = 20_000) {
  return 4 * Math.sqrt((rate * (1 - rate)) / count);
}
