import { cloneValue, type ValueMap } from '../../../model/value.ts';
import { sliceBytes } from '../../go/strings.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { valueAsString } from '../../runtime/stringify.ts';
import { utf8Length } from '../../runtime/utf8.ts';
import { choose } from '../choice.ts';
import { editMap, rewriteStrings } from './map-edit.ts';

const STRATEGIES: Record<string, (map: ValueMap, key: string) => boolean> = {
  insert: (map, key) => !map.has(key),
  update: (map, key) => map.has(key),
  upsert: () => true,
};

const mergeMaps = defineFunction({
  name: 'merge_maps',
  parameters: { target: 'mapTarget', source: 'map', strategy: 'stringLiteral' },
  summary:
    'Copies entries into a map: those that it lacks (`insert`), those that it has (`update`), or all (`upsert`).',
  example: {
    rule: 'merge_maps(log.attributes, {"int": 0, "tenant": "acme"}, "insert")',
    result: 'log.attributes["tenant"] = "acme"',
  },
  compile({ target, source, strategy }) {
    const takes = choose('the strategy', strategy, STRATEGIES);
    const empties = strategy !== 'update';
    const isFresh = source.raw?.fresh === true;
    return editMap(target, (map, frame) => {
      const from = source(frame);
      from.forEach((value, key) => {
        if (!takes(map, key)) return;
        // But for `update`, the Collector empties the entry before it copies. That shows if the source is,
        // or holds, the target.
        if (!isFresh && (typeof value === 'object' || from === map)) {
          if (empties) map.set(key, null);
          value = cloneValue(empties && from === map ? null : value);
        }
        map.set(key, value);
      });
    });
  },
});

const stringifyAll = defineFunction({
  name: 'stringify_all',
  parameters: { target: 'mapTarget' },
  summary:
    'Turns every value of a map into a string: maps and lists as JSON, bytes as base64, nil as an empty string.',
  example: {
    rule: 'stringify_all(log.attributes["map"])',
    result: String.raw`log.attributes["map"] = {"b": "1", "a": "{\"c\":\"deep\"}"}`,
  },
  compile: ({ target }) =>
    editMap(target, (map) => map.forEach((value, key) => map.set(key, valueAsString(value)))),
});

const truncateAll = defineFunction({
  name: 'truncate_all',
  parameters: {
    target: 'mapTarget',
    limit: 'intLiteral',
    utf8Safe: 'boolLiteral?',
    truncationMarker: 'stringLiteral?',
  },
  summary:
    'Cuts the strings of a map to `limit` bytes, marker included. It cuts between characters unless `utf8_safe` is false.',
  example: {
    rule: 'truncate_all(log.attributes, 8, truncation_marker = "...")',
    result: 'log.attributes["string"] = "Hello..."',
  },
  compile({ target, limit, utf8Safe = true, truncationMarker = '' }) {
    const most = Number(limit);
    const kept = most - utf8Length(truncationMarker);
    if (kept < 0) throw new OttlError('the truncation marker is longer than the limit');
    // A code unit is one to three bytes, so most strings need no measuring.
    const fits = (text: string): boolean =>
      3 * text.length <= most || (text.length <= most && utf8Length(text) <= most);
    const truncate = (text: string): string =>
      fits(text) ? text : sliceBytes(text, 0, kept, utf8Safe) + truncationMarker;
    return editMap(target, (map) => rewriteStrings(map, truncate));
  },
});

export const mapEditors = [mergeMaps, stringifyAll, truncateAll];
