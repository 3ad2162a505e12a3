import {
  type DataPoint,
  type MetricData,
  type MetricRecord,
  type NumberPoint,
  TEMPORALITY_CUMULATIVE,
  TEMPORALITY_DELTA,
} from '../../../model/metric.ts';
import { cloneMap, type Int, makeInt, type ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import type { Frame } from '../../runtime/frame.ts';

export const metricEditor = { contexts: ['metric'], processor: 'transform' } as const;
export const pointEditor = { contexts: ['datapoint'], processor: 'transform' } as const;

export function metricOf(frame: Frame): MetricRecord {
  return frame.record as MetricRecord;
}

export function oneOf<const Choice extends string>(what: string, text: string, choices: Choice[]): Choice {
  if ((choices as string[]).includes(text)) return text as Choice;
  throw new OttlError(`the ${what} must be one of ${choices.map((choice) => `"${choice}"`).join(', ')}`);
}

export function parseTemporality(text: string): number {
  return oneOf('temporality', text, ['delta', 'cumulative']) === 'delta'
    ? TEMPORALITY_DELTA
    : TEMPORALITY_CUMULATIVE;
}

export function unsupportedType({ type }: MetricData): never {
  throw new OttlError(`this does not apply to a metric of type ${type}`);
}

export function addCounts(left: Int, right: Int): Int {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right))
    return left + right;
  return makeInt(BigInt(left) + BigInt(right));
}

export function pointLike(
  { attributes, startTime, time }: DataPoint,
  value: NumberPoint['value'],
): NumberPoint {
  return { attributes: cloneMap(attributes), startTime, time, flags: 0, value, exemplars: [] };
}

/** Adds a metric that is made from the current one. Later statements run on it as well. */
export function addMetric(
  frame: Frame,
  suffix: string,
  data: MetricData,
  changes: Partial<MetricRecord> = {},
): void {
  const source = metricOf(frame);
  frame.metrics!.push({ ...source, name: source.name + suffix, metadata: new Map(), data, ...changes });
}

/** As in the Collector, an attribute of any other type reads as ''. Undefined if there is none. */
export function stringAttribute(attributes: ValueMap, key: string): string | undefined {
  const value = attributes.get(key);
  return value === undefined || typeof value === 'string' ? value : '';
}
