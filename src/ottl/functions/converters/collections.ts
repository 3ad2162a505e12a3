import { cloneValue, type Value, type ValueMap } from '../../../model/value.ts';
import { asList, asMap, asString } from '../../runtime/coerce.ts';
import { equals } from '../../runtime/compare.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { utf8Length } from '../../runtime/utf8.ts';
import { defineUnary } from '../unary.ts';

const coalesce = defineFunction({
  name: 'Coalesce',
  parameters: { values: 'any[]' },
  summary: 'The first value that is not nil. Later ones are not evaluated.',
  example: { rule: 'Coalesce([log.attributes["user.id"], "anonymous"])', result: '"anonymous"' },
  compile({ values }) {
    if (values.length === 0) throw new OttlError('the list of values is empty');
    return (frame) => {
      for (const read of values) {
        const value = read(frame);
        if (value !== null) return value;
      }
      return null;
    };
  },
});

const containsValue = defineFunction({
  name: 'ContainsValue',
  parameters: { target: 'list', item: 'any' },
  summary: 'Whether a list has an item that is `==` to this one.',
  example: { rule: 'ContainsValue(["DEBUG", "INFO"], log.severity_text)', result: 'true' },
  compile:
    ({ target, item }) =>
    (frame) => {
      const list = target(frame);
      const wanted = item(frame);
      return typeof wanted === 'string'
        ? list.includes(wanted)
        : list.some((candidate) => equals(candidate, wanted));
    },
});

const index = defineFunction({
  name: 'Index',
  parameters: { target: 'any', value: 'any' },
  summary:
    'Where a value first occurs in a list, or at which byte a string first occurs in another; otherwise -1.',
  example: { rule: 'Index(log.attributes["list"], "a")', result: '1' },
  compile:
    ({ target, value }) =>
    (frame) => {
      const within = target(frame);
      const wanted = value(frame);
      if (typeof within !== 'string')
        return asList(within).findIndex((candidate) => equals(candidate, wanted));
      const found = within.indexOf(asString(wanted));
      return found <= 0 ? found : utf8Length(within.slice(0, found));
    },
});

const keys = defineUnary({
  name: 'Keys',
  parameter: ['target', 'map'],
  summary: 'The keys of a map, in order.',
  example: { rule: 'Keys(resource.attributes)', result: '["service.name", "host.name"]' },
  fresh: true,
  convert: (map) => [...map.keys()],
});

const values = defineUnary({
  name: 'Values',
  parameter: ['target', 'map'],
  summary: 'The values of a map, in order.',
  example: { rule: 'Values(resource.attributes)', result: '["shop", "web-1"]' },
  fresh: true,
  convert: (map) => Array.from(map.values(), cloneValue),
});

const sliceToMap = defineFunction({
  name: 'SliceToMap',
  parameters: { target: 'list', keyPath: 'stringLiteral[]?', valuePath: 'stringLiteral[]?' },
  summary:
    'A map from a list. Each key is the string at `key_path` in the item, or else its index; each value is what is at ' +
    '`value_path`, or else the item.',
  example: {
    rule: String.raw`SliceToMap(ParseJSON("[{\"k\": \"env\", \"v\": \"prod\"}]"), ["k"], ["v"])`,
    result: '{"env": "prod"}',
  },
  fresh: true,
  compile:
    ({ target, keyPath, valuePath }) =>
    (frame) => {
      const map: ValueMap = new Map();
      target(frame).forEach((item, position) => {
        const key = keyPath ? asString(follow(item, keyPath)) : String(position);
        map.set(key, cloneValue(valuePath ? follow(item, valuePath) : item));
      });
      return map;
    },
});

function follow(item: Value, path: string[]): Value {
  if (path.length === 0) throw new OttlError('a path into the items needs at least one key');
  return path.reduce((value, key) => {
    const inner = asMap(value).get(key);
    if (inner === undefined) throw new OttlError(`an item has no key ${JSON.stringify(key)}`);
    return inner;
  }, item);
}

export const collectionConverters = [coalesce, containsValue, index, keys, values, sliceToMap];
