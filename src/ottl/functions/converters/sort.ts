import { isDouble, isInt, toNumber, type Double, type Int, type Value } from '../../../model/value.ts';
import { asList, wrongType } from '../../runtime/coerce.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { valueAsString } from '../../runtime/stringify.ts';
import { compareStrings } from '../../runtime/utf8.ts';
import { rawList, rawListType } from '../../runtime/values.ts';
import { choose } from '../choice.ts';

export const sort = defineFunction({
  name: 'Sort',
  parameters: { target: 'any', order: 'stringLiteral?' },
  summary:
    'A list in `asc` (the default) or `desc` order: numbers by value, and any other mix by its text. A list that holds ' +
    'maps, lists or bytes stays as it is.',
  example: { rule: 'Sort([10, 9.5, 2])', result: '[2, 9.5, 10]' },
  compile({ target, order = 'asc' }) {
    const direction = choose('the order', order, { asc: 1, desc: -1 });
    return (frame) => {
      const value = target(frame);
      if (!Array.isArray(value) || rawListType(value) === '[]uint64') return wrongType('a list', value);
      const sorted = sortItems(asList(value), direction);
      return sorted ? rawList(sorted, rawListType(value)) : value;
    };
  },
});

function sortItems(items: Value[], direction: number): Value[] | undefined {
  const by = <Key>(keyOf: (item: Value) => Key, compare: (left: Key, right: Key) => number): Value[] =>
    items
      .map((item) => ({ item, key: keyOf(item) }))
      .sort((left, right) => direction * compare(left.key, right.key))
      .map(({ item }) => item);

  if (items.every(isInt)) return by((item) => item as Int, compareNumbers);
  if (items.every((item) => isInt(item) || isDouble(item)))
    return by((item) => toNumber(item as Double), compareNumbers);
  const isScalar = (item: Value): boolean => typeof item !== 'object' || item === null || isDouble(item);
  return items.every(isScalar) ? by(valueAsString, compareStrings) : undefined;
}

/** NaN comes first. */
function compareNumbers(left: Int, right: Int): number {
  if (left < right) return -1;
  return left > right ? 1 : Number(Number.isNaN(right)) - Number(Number.isNaN(left));
}
