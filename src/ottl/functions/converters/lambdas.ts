import { cloneValue, type Value, type ValueMap } from '../../../model/value.ts';
import { asBool, asList, asString, wrongType } from '../../runtime/coerce.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { type OttlValue, toStored } from '../../runtime/values.ts';

type Entry = [keyOrIndex: string | number, value: Value];

function entriesOf(source: OttlValue): Entry[] {
  if (source instanceof Map) return [...source];
  return Array.isArray(source) ? [...asList(source).entries()] : wrongType('a list or a map', source);
}

/** A map if the source is one, and otherwise a list. */
function collect(source: OttlValue, entries: Entry[]): ValueMap | Value[] {
  return source instanceof Map ? new Map(entries as [string, Value][]) : entries.map(([, value]) => value);
}

function notNil(result: OttlValue): OttlValue {
  if (result === null) throw new OttlError('the lambda gave nil');
  return result;
}

const all = defineFunction({
  name: 'All',
  parameters: { source: 'any', predicate: 'lambda2' },
  summary: 'Whether the predicate holds for every index and item of a list, or every key and value of a map.',
  example: { rule: 'All(resource.attributes, (key, _) => HasSuffix(key, ".name"))', result: 'true' },
  compile:
    ({ source, predicate }) =>
    (frame) =>
      entriesOf(source(frame)).every(([key, value]) => asBool(predicate(frame, key, value))),
});

const any = defineFunction({
  name: 'Any',
  parameters: { source: 'any', predicate: 'lambda2' },
  summary: 'Whether the predicate holds for at least one entry of a list or a map.',
  example: { rule: 'Any(log.attributes["list"], (_, item) => item == "a")', result: 'true' },
  compile:
    ({ source, predicate }) =>
    (frame) =>
      entriesOf(source(frame)).some(([key, value]) => asBool(predicate(frame, key, value))),
});

const filter = defineFunction({
  name: 'Filter',
  parameters: { source: 'any', predicate: 'lambda2' },
  summary: 'The entries of a list or a map for which the predicate holds.',
  example: { rule: 'Filter(log.attributes["list"], (_, item) => IsString(item))', result: '["b", "a"]' },
  fresh: true,
  compile:
    ({ source, predicate }) =>
    (frame) => {
      const from = source(frame);
      const kept = entriesOf(from).filter(([key, value]) => asBool(predicate(frame, key, value)));
      return cloneValue(collect(from, kept));
    },
});

const find = defineFunction({
  name: 'Find',
  parameters: { source: 'any', predicate: 'lambda2', mapper: 'lambda2?' },
  summary:
    'The first value for which the predicate holds, or what the mapper makes of that entry; otherwise nil.',
  example: { rule: 'Find(log.attributes, (_, value) => value == 42, (key, _) => key)', result: '"int"' },
  compile:
    ({ source, predicate, mapper }) =>
    (frame) => {
      const found = entriesOf(source(frame)).find(([key, value]) => asBool(predicate(frame, key, value)));
      if (!found) return null;
      return mapper ? notNil(mapper(frame, ...found)) : found[1];
    },
});

const mapEach = defineFunction({
  name: 'MapEach',
  parameters: { source: 'any', mapper: 'lambda2' },
  summary: 'A list or a map with each value replaced by what the mapper gives, which must not be nil.',
  example: { rule: 'MapEach([1, 2], (_, item) => item * 10)', result: '[10, 20]' },
  fresh: true,
  compile:
    ({ source, mapper }) =>
    (frame) => {
      const from = source(frame);
      const mapped = entriesOf(from).map(([key, value]): Entry => {
        const result = notNil(mapper(frame, key, value));
        return [key, toStored(Array.isArray(result) ? asList(result) : result)];
      });
      return collect(from, mapped);
    },
});

const mapKeys = defineFunction({
  name: 'MapKeys',
  parameters: { source: 'map', keyMapper: 'lambda2' },
  summary: 'A map with each key replaced by what the mapper gives. Of two equal keys the later wins.',
  example: { rule: 'MapKeys({"id": 7}, (key, _) => Concat(["user", key], "."))', result: '{"user.id": 7}' },
  fresh: true,
  compile:
    ({ source, keyMapper }) =>
    (frame) => {
      const renamed: ValueMap = new Map();
      for (const [key, value] of source(frame))
        renamed.set(asString(keyMapper(frame, key, value)), cloneValue(value));
      return renamed;
    },
});

const reduce = defineFunction({
  name: 'Reduce',
  parameters: { source: 'any', seed: 'any', accumulator: 'lambda3' },
  summary:
    'Folds a list or a map into one value. The lambda takes the result so far, the index or key, and the value.',
  example: { rule: 'Reduce([1, 2, 3], 0, (total, _, item) => total + item)', result: '6' },
  compile:
    ({ source, seed, accumulator }) =>
    (frame) =>
      entriesOf(source(frame)).reduce(
        (result, [key, value]) => notNil(accumulator(frame, result, key, value)),
        seed(frame),
      ),
});

const when = defineFunction({
  name: 'When',
  parameters: { condition: 'lambda0', trueValue: 'any', falseValue: 'any' },
  summary: 'One of two values, as the condition decides. The other is not evaluated.',
  example: {
    rule: 'When(() => log.severity_number >= SEVERITY_NUMBER_ERROR, "page", "ignore")',
    result: '"ignore"',
  },
  compile:
    ({ condition, trueValue, falseValue }) =>
    (frame) =>
      asBool(condition(frame)) ? trueValue(frame) : falseValue(frame),
});

export const lambdaConverters = [all, any, filter, find, mapEach, mapKeys, reduce, when];
