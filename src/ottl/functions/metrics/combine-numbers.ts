import type { NumberPoint } from '../../../model/metric.ts';
import { isInt, makeDouble, makeInt, toNumber } from '../../../model/value.ts';
import { truncateToInt } from '../../runtime/numbers.ts';

export type Aggregation = 'sum' | 'max' | 'min' | 'mean' | 'median' | 'count';
type PointValue = NumberPoint['value'];

function middleOf<Item>(sorted: Item[]): Item[] {
  return sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1);
}

function combineDoubles(aggregation: Aggregation, values: number[]): number {
  switch (aggregation) {
    case 'sum':
      return values.reduce((sum, value) => sum + value);
    case 'mean':
      return combineDoubles('sum', values) / values.length;
    case 'median': {
      const notNumbers = values.filter(Number.isNaN);
      const numbers = values.filter((value) => !Number.isNaN(value)).sort((left, right) => left - right);
      return combineDoubles('mean', middleOf([...notNumbers, ...numbers]));
    }
    case 'count':
      return values.length;
    default:
      return values.reduce((best, value) => Math[aggregation](best, value));
  }
}

function combineInts(aggregation: Aggregation, values: bigint[]): bigint {
  const sorted = (): bigint[] => values.toSorted((left, right) => Number(left - right));
  switch (aggregation) {
    case 'sum':
      return BigInt.asIntN(
        64,
        values.reduce((sum, value) => sum + value),
      );
    case 'mean':
      return combineInts('sum', values) / BigInt(values.length);
    case 'median':
      return combineInts('mean', middleOf(sorted()));
    case 'count':
      return BigInt(values.length);
    default:
      return sorted().at(aggregation === 'min' ? 0 : -1)!;
  }
}

/** The result has the type of the first value. Among ints, the Collector adds up a double as zero. */
export function combineNumbers(aggregation: Aggregation, values: PointValue[]): PointValue {
  const first = values[0]!;
  if (first === null) return null;
  if (!isInt(first))
    return makeDouble(
      combineDoubles(
        aggregation,
        values.map((value) => toNumber(value ?? 0)),
      ),
    );
  const isAdding = aggregation === 'sum' || aggregation === 'mean';
  const ints = values.map((value) => {
    if (isInt(value)) return BigInt(value);
    return value === null || isAdding ? 0n : BigInt(truncateToInt(toNumber(value)));
  });
  return makeInt(combineInts(aggregation, ints));
}
