import { createTraceState, trace, type Context, type TraceState } from '@opentelemetry/api';
import type { SamplingResult } from '@opentelemetry/sdk-trace';
import { DROP, SAMPLE } from './fixed.ts';

/** Thresholds and randomness are 56-bit numbers. As lower-case hex without trailing zeros they compare as text. */
const HEX_DIGITS = 14;
const SIGNIFICANT_DIGITS = 4;
const MAX_ENTRY_LENGTH = 256;
const THRESHOLD = /(?:^|;)th:([0-9a-f]{1,14})(?:;|$)/;
const RANDOMNESS = /(?:^|;)rv:([0-9a-f]{14})(?:;|$)/;

export type Decide = (context: Context, traceId: string) => SamplingResult;

/** The `th` value that rejects all but `probability`, or nothing when that is too small to have one. */
export function thresholdOf(probability: number): string | undefined {
  if (probability >= 1) return '0';
  if (!(probability >= 2 ** -56)) return undefined;
  // A small probability starts with `f`s, which carry no precision.
  const digits = Math.min(HEX_DIGITS, SIGNIFICANT_DIGITS + Math.floor(-Math.log2(probability) / 4));
  const rejected = 16n ** BigInt(digits) - BigInt(Math.round(probability * 16 ** digits));
  return rejected.toString(16).padStart(digits, '0').replace(/0+$/, '') || '0';
}

/** Samples a trace whose randomness reaches the threshold, and says so in `tracestate`. */
export function decideWith(probability: number): Decide {
  const threshold = thresholdOf(probability);
  if (threshold === undefined) return (context) => withoutThreshold(DROP, parentState(context));
  const sampledRoot = { ...SAMPLE, traceState: createTraceState(`ot=th:${threshold}`) };
  return (context, traceId) => {
    const state = parentState(context);
    if (randomnessOf(state, traceId) < threshold) return withoutThreshold(DROP, state);
    return state ? { ...SAMPLE, traceState: replaceThreshold(state, threshold) } : sampledRoot;
  };
}

export function parentState(context: Context): TraceState | undefined {
  return trace.getSpanContext(context)?.traceState;
}

/** For a decision that a threshold does not explain: one passed on would give the span a wrong weight. */
export function withoutThreshold(result: SamplingResult, state: TraceState | undefined): SamplingResult {
  return state?.get('ot')?.includes('th:') ? { ...result, traceState: replaceThreshold(state) } : result;
}

/** Whether the threshold in `state`, if it has one, would have sampled this trace. */
export function thresholdHolds(state: TraceState, traceId: string): boolean {
  const entry = state.get('ot');
  if (!entry?.includes('th:')) return true;
  const threshold = THRESHOLD.exec(entry)?.[1];
  return threshold !== undefined && randomnessOf(state, traceId) >= threshold;
}

function randomnessOf(state: TraceState | undefined, traceId: string): string {
  return (state && RANDOMNESS.exec(state.get('ot') ?? '')?.[1]) ?? traceId.slice(-HEX_DIGITS).toLowerCase();
}

function replaceThreshold(state: TraceState, threshold?: string): TraceState {
  const others = (state.get('ot') ?? '').split(';').filter((field) => field && !field.startsWith('th:'));
  let entry = (threshold === undefined ? others : [`th:${threshold}`, ...others]).join(';');
  if (entry.length > MAX_ENTRY_LENGTH) entry = others.join(';');
  return entry ? state.unset('ot').set('ot', entry) : state.unset('ot');
}
