import { compileRegex } from '../../regex/regex.ts';
import { defineFunction, derive, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { editMap, keepWhere, removeKey } from './map-edit.ts';

const deleteKey = defineFunction({
  name: 'delete_key',
  parameters: { target: 'mapTarget', key: 'string' },
  summary: 'Removes a key from a map. The last entry takes its place.',
  example: { rule: 'delete_key(log.attributes["map"], "a")', result: 'log.attributes["map"] = {"b": 1}' },
  compile: ({ target, key }) => editMap(target, (map, frame) => removeKey(map, key(frame))),
});

function defineKeyFilter(
  keepsMatches: boolean,
  description: Omit<FunctionDefinition, 'parameters' | 'compile'>,
): FunctionDefinition {
  return defineFunction({
    ...description,
    parameters: { target: 'mapTarget', pattern: 'string' },
    compile({ target, pattern }) {
      const regexOf = derive(pattern, compileRegex);
      return editMap(target, (map, frame) => {
        const regex = regexOf(frame);
        keepWhere(map, (key) => regex.test(key) === keepsMatches);
      });
    },
  });
}

const deleteMatchingKeys = defineKeyFilter(false, {
  name: 'delete_matching_keys',
  summary: 'Removes the keys in which the RE2 pattern matches.',
  example: {
    rule: 'delete_matching_keys(resource.attributes, "^host\\\\.")',
    result: 'no resource.attributes["host.name"]',
  },
});

const keepMatchingKeys = defineKeyFilter(true, {
  name: 'keep_matching_keys',
  summary: 'Removes every key but those in which the RE2 pattern matches.',
  example: {
    rule: 'keep_matching_keys(resource.attributes, "^service\\\\.")',
    result: 'no resource.attributes["host.name"]',
  },
});

const keepKeys = defineFunction({
  name: 'keep_keys',
  parameters: { target: 'mapTarget', keys: 'stringSlice' },
  summary: 'Removes every key but those listed.',
  example: {
    rule: 'keep_keys(resource.attributes, ["service.name"])',
    result: 'no resource.attributes["host.name"]',
  },
  compile({ target, keys }) {
    const keptKeys = derive(keys, (list) => {
      if (list === null) throw new OttlError('the list of keys is nil');
      return new Set(list);
    });
    return editMap(target, (map, frame) => {
      const kept = keptKeys(frame);
      keepWhere(map, (key) => kept.has(key));
    });
  },
});

const limit = defineFunction({
  name: 'limit',
  parameters: { target: 'mapTarget', limit: 'intLiteral', priorityKeys: 'stringLiteral[]' },
  summary: 'Cuts a map down to `limit` entries. It keeps the priority keys, then the earliest of the others.',
  example: {
    rule: 'limit(resource.attributes, 1, ["host.name"])',
    result: 'no resource.attributes["service.name"]',
  },
  compile({ target, limit: most, priorityKeys }) {
    if (most < priorityKeys.length) throw new OttlError('the limit is less than the number of priority keys');
    const priority = new Set(priorityKeys);
    return (frame) => {
      const map = target.get(frame);
      if (map.size <= most) return;
      let room = Number(most) - priorityKeys.filter((key) => map.has(key)).length;
      keepWhere(map, (key) => priority.has(key) || room-- > 0);
      target.set(frame, map, true);
    };
  },
});

export const keyEditors = [deleteKey, deleteMatchingKeys, keepMatchingKeys, keepKeys, limit];
