import type { Value, ValueMap } from '../../../model/value.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { editMap, replaceEntries } from './map-edit.ts';

/** A long key above many entries is repeated for each, so the result could be the square of the input. */
export const MAX_FLATTENED_KEYS_LENGTH = 4 * 1024 * 1024;

export const flatten = defineFunction({
  name: 'flatten',
  parameters: {
    target: 'mapTarget',
    prefix: 'stringLiteral?',
    depth: 'intLiteral?',
    resolveConflicts: 'boolLiteral?',
  },
  summary:
    'Lifts nested values to the top of a map, under keys joined by dots, down to `depth` levels. Of two equal keys the ' +
    'later wins; with `resolve_conflicts`, repeats and list items are kept as `key`, `key.0`, `key.1`. ' +
    `It fails if the new keys would total more than ${MAX_FLATTENED_KEYS_LENGTH} characters.`,
  example: {
    rule: 'flatten(log.attributes["map"], "app")',
    result: 'log.attributes["map"] = {"app.b": 1, "app.a.c": "deep"}',
  },
  compile({ target, prefix = '', depth = Infinity, resolveConflicts = false }) {
    if (depth < 1) throw new OttlError('the depth must be at least 1');
    return editMap(target, (map) => {
      const flattener = new Flattener(Number(depth), resolveConflicts);
      flattener.addMap(prefix, map, 0);
      replaceEntries(map, flattener.result);
    });
  },
});

class Flattener {
  readonly result: ValueMap = new Map();
  readonly #maxDepth: number;
  /** How often each key has come again. Only kept to resolve conflicts. */
  readonly #repeats: Map<string, number> | undefined;
  #keysLength = 0;

  constructor(maxDepth: number, resolveConflicts: boolean) {
    this.#maxDepth = maxDepth;
    this.#repeats = resolveConflicts ? new Map() : undefined;
  }

  addMap(path: string, map: ValueMap, depth: number): void {
    const prefix = path === '' ? '' : `${path}.`;
    for (const [key, value] of map) this.#add(prefix + key, value, depth);
  }

  #add(path: string, value: Value, depth: number): void {
    if (value instanceof Map && depth < this.#maxDepth) this.addMap(path, value, depth + 1);
    else if (Array.isArray(value) && depth < this.#maxDepth) this.#addList(path, value, depth + 1);
    else this.#put(path, value);
  }

  #addList(path: string, list: Value[], depth: number): void {
    list.forEach((item, index) => {
      const itemPath = `${path}.${index}`;
      if (item instanceof Map && depth < this.#maxDepth) {
        this.addMap(itemPath, item, depth + 1);
      } else if (Array.isArray(item) && depth < this.#maxDepth) {
        // For a list in a list the Collector writes no dot between the indexes, and counts a level more.
        item.forEach((inner, innerIndex) => this.#add(itemPath + innerIndex, inner, depth + 2));
      } else {
        this.#put(this.#repeats ? path : itemPath, item);
      }
    });
  }

  #put(key: string, value: Value): void {
    this.#keysLength += key.length;
    if (this.#keysLength > MAX_FLATTENED_KEYS_LENGTH) {
      throw new OttlError(`the flattened keys would total more than ${MAX_FLATTENED_KEYS_LENGTH} characters`);
    }
    if (this.#repeats && this.result.has(key)) {
      const count = this.#repeats.get(key) ?? 0;
      this.#repeats.set(key, count + 1);
      this.result.set(`${key}.${count}`, value);
    } else {
      this.result.set(key, value);
    }
  }
}
