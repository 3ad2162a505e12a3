import type { SpanRecord } from '../../../model/span.ts';
import { isDouble, isInt, toNumber, type Value } from '../../../model/value.ts';
import { parseFloat64 } from '../../../ottl/runtime/numbers.ts';
import type { Item, Verdict } from './sampler.ts';
import { HIGHEST, KEEP_ALL, KEEP_NONE, type Hex56 } from './threshold.ts';
import { formatTraceState, parseTraceState } from './trace-state.ts';

/** Keeps the marks in `tracestate`. */
export function sampleSpan(span: SpanRecord, sample: (item: Item) => Verdict, hashes: boolean): Verdict {
  const state = parseTraceState(span.traceState);
  const priority = priorityOf(span.attributes.get('sampling.priority'));
  const verdict = sample({ marks: state, traceId: span.traceId, priority });
  if (verdict.keep && verdict.marks) {
    if (hashes && verdict.problem === 'noRandomness') state.randomness = HIGHEST;
    span.traceState = formatTraceState(state);
  }
  return verdict;
}

function priorityOf(value: Value | undefined): Hex56 | undefined {
  const number =
    typeof value === 'string' ? parseFloat64(value) : isInt(value) || isDouble(value) ? toNumber(value) : NaN;
  if (number === 0) return KEEP_NONE;
  return number !== undefined && number > 0 ? KEEP_ALL : undefined;
}
