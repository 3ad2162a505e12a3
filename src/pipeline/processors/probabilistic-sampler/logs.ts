import type { LogRecord } from '../../../model/log.ts';
import { isDouble, isInt, toNumber, type Value, type ValueMap } from '../../../model/value.ts';
import { valueAsString } from '../../../ottl/runtime/stringify.ts';
import { encodeUtf8 } from '../../../ottl/runtime/utf8.ts';
import { removeKey } from '../../../ottl/functions/editors/map-edit.ts';
import type { Item, Marks, Verdict } from './sampler.ts';
import { formatThreshold, isRandomness, parseThreshold, thresholdOf, type Hex56 } from './threshold.ts';

const THRESHOLD = 'sampling.threshold';
const RANDOMNESS = 'sampling.randomness';

export interface LogOptions {
  prefersTraceId: boolean;
  /** Names of attributes, or ''. */
  hashed: string;
  priority: string;
  precision: number;
}

/** Keeps the marks in attributes. */
export function sampleLog(log: LogRecord, sample: (item: Item) => Verdict, options: LogOptions): Verdict {
  const { attributes, traceId } = log;
  const hashed = options.hashed ? attributes.get(options.hashed) : undefined;
  const verdict = sample({
    marks: readMarks(attributes),
    traceId,
    hashInput: options.prefersTraceId && traceId ? undefined : bytesOf(hashed ?? null),
    priority: options.priority ? priorityOf(attributes.get(options.priority), options.precision) : undefined,
  });
  const { keep, marks, setsThreshold, problem } = verdict;
  if (keep && marks) {
    if (problem === 'inconsistent') removeKey(attributes, THRESHOLD);
    if (marks.randomness) attributes.set(RANDOMNESS, marks.randomness);
    if (setsThreshold && marks.threshold) attributes.set(THRESHOLD, formatThreshold(marks.threshold));
  }
  return verdict;
}

function readMarks(attributes: ValueMap): Marks {
  const [threshold, randomness] = [attributes.get(THRESHOLD), attributes.get(RANDOMNESS)];
  const marks: Marks = { isValid: true };
  if (typeof threshold === 'string' && threshold) {
    marks.threshold = parseThreshold(threshold);
    marks.isValid = marks.threshold !== undefined;
  }
  if (typeof randomness === 'string' && randomness) {
    if (isRandomness(randomness)) marks.randomness = randomness;
    else marks.isValid = false;
  }
  return marks;
}

function bytesOf(value: Value): Uint8Array {
  return value instanceof Uint8Array ? value : encodeUtf8(valueAsString(value));
}

/** A percentage above 0 and up to 100. The Collector passes over any other value, 0 included. */
function priorityOf(value: Value | undefined, precision: number): Hex56 | undefined {
  return isInt(value) || isDouble(value) ? thresholdOf(toNumber(value) / 100, precision) : undefined;
}
