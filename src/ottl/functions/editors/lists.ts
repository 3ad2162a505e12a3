import { cloneValue, type Value } from '../../../model/value.ts';
import { asList } from '../../runtime/coerce.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { fromRaw, type OttlValue, rawListType } from '../../runtime/values.ts';

function itemsOf(existing: OttlValue): Value[] {
  if (existing === null) return [];
  return Array.isArray(existing) && rawListType(existing) !== '[]uint64'
    ? Array.from(asList(existing), cloneValue)
    : [fromRaw(existing)];
}

const append = defineFunction({
  name: 'append',
  parameters: { target: 'target', value: 'any?', values: 'any[]?' },
  summary:
    'Adds `value`, then `values`, to a list. A single value in the target becomes the first item, and nil an empty list. ' +
    'It cannot add a map, or a list that is read from a record.',
  example: {
    rule: 'append(log.attributes["int"], values = [43, "x"])',
    result: 'log.attributes["int"] = [42, 43, "x"]',
  },
  compile({ target, value, values }) {
    if (!value && !values) throw new OttlError('append needs `value` or `values`');
    const additions = [...(value ? [value] : []), ...(values ?? [])];
    return (frame) => {
      const items = itemsOf(target.get(frame));
      for (const addition of additions) items.push(fromRaw(addition(frame)));
      target.set(frame, items, true);
    };
  },
});

const deleteIndex = defineFunction({
  name: 'delete_index',
  parameters: { target: 'listTarget', startIndex: 'int', endIndex: 'int?' },
  summary: 'Removes one item from a list, or those from `start_index` up to but not including `end_index`.',
  example: { rule: 'delete_index(log.attributes["list"], 0, 2)', result: 'log.attributes["list"] = [3]' },
  compile:
    ({ target, startIndex, endIndex }) =>
    (frame) => {
      const list = target.get(frame);
      const start = Number(startIndex(frame));
      const end = endIndex ? Number(endIndex(frame)) : start + 1;
      if (start < 0 || start >= list.length || end < start || end > list.length) {
        throw new OttlError(`the indexes are not a range within the list of ${list.length} items`);
      }
      if (end > start) target.set(frame, list.toSpliced(start, end - start), true);
    },
});

export const listEditors = [append, deleteIndex];
