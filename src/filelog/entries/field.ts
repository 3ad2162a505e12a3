import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Value, ValueMap } from '../../model/value.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { type Entry, writableResource } from './entry.ts';

const ROOTS = ['body', 'attributes', 'resource'] as const;
export type Root = (typeof ROOTS)[number];

const STEP = /\.([^.[]*)|\["([^"]*)"\]|\['([^']*)'\]/y;

/** A place in an entry, such as `attributes["log.file.name"]`. */
export class Field {
  readonly root: Root;
  readonly keys: readonly string[];

  constructor(root: Root, ...keys: string[]) {
    this.root = root;
    this.keys = keys;
  }

  get(entry: Entry): Value | undefined {
    let value: Value | undefined = entry[this.root];
    for (const key of this.keys) value = value instanceof Map ? value.get(key) : undefined;
    return value;
  }

  require(entry: Entry): Value {
    const value = this.get(entry);
    if (value === undefined) throw new OttlError(`the entry has no ${this.toString()}`);
    return value;
  }

  /** Takes ownership of the value. A map is merged, one level deep, into a map that is there. */
  set(entry: Entry, value: Value): void {
    if (value instanceof Map) {
      const target = this.#mapAt(entry, this.keys.length);
      for (const [key, item] of value) target.set(key, item);
    } else if (this.keys.length > 0) {
      this.#mapAt(entry, this.keys.length - 1).set(this.keys.at(-1)!, value);
    } else if (this.root === 'body') {
      entry.body = value;
    } else {
      throw new OttlError(`only a map can be written to ${this.root}`);
    }
  }

  /** Removes the value, which must be there, and returns it. */
  take(entry: Entry): Value {
    if (this.root === 'resource') writableResource(entry);
    const value = this.require(entry);
    if (this.keys.length > 0) this.#mapAt(entry, this.keys.length - 1).delete(this.keys.at(-1)!);
    else if (this.root === 'body') entry.body = null;
    else entry[this.root] = new Map();
    return value;
  }

  toString(): string {
    return (
      this.root +
      this.keys.map((key) => (/^\w+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('')
    );
  }

  /** Whatever is in the way and is not a map is replaced by one. */
  #mapAt(entry: Entry, depth: number): ValueMap {
    const root = this.root === 'resource' ? writableResource(entry) : entry[this.root];
    let map: ValueMap = root instanceof Map ? root : (entry.body = new Map());
    for (let index = 0; index < depth; index++) {
      const key = this.keys[index]!;
      let child = map.get(key);
      if (!(child instanceof Map)) map.set(key, (child = new Map()));
      map = child;
    }
    return map;
  }
}

export const BODY = new Field('body');
export const ATTRIBUTES = new Field('attributes');

/** Only a few settings may name all of `attributes` or all of `resource`. */
export function readField(setting: Setting, { allowWhole = false } = {}): Field | undefined {
  const text = setting.string();
  if (text === undefined) return undefined;
  const first = /^[^.[]*/.exec(text)![0];
  const root = ROOTS.find((name) => name === first);
  if (root === undefined) {
    return setting.fail(`the field "${text}" must start with body, attributes or resource.`);
  }
  const keys: string[] = [];
  for (STEP.lastIndex = first.length; STEP.lastIndex < text.length;) {
    const step = STEP.exec(text);
    if (!step) return setting.fail(`"${text}" is not a field. Write ${root}.name or ${root}["dotted.name"].`);
    keys.push(step[1] ?? step[2] ?? step[3]!);
  }
  if (keys.length === 0 && root !== 'body' && !allowWhole) {
    return setting.fail(`needs a key after "${root}", as in ${root}.name.`);
  }
  return new Field(root, ...keys);
}
