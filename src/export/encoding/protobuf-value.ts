import { WholeDouble, type Value, type ValueMap } from '../../model/value.ts';
import { fixed64Tag, lengthTag, varintTag, type Writer } from './writer.ts';

const KEY = lengthTag(1);
const VALUE = lengthTag(2);
const ITEM = lengthTag(1);
const STRING = lengthTag(1);
const BOOL = varintTag(2);
const INT = varintTag(3);
const DOUBLE = fixed64Tag(4);
const ARRAY = lengthTag(5);
const MAP = lengthTag(6);
const BYTES = lengthTag(7);

const MAX_DEPTH = 100;
const MAX_CACHED_KEYS = 1000;
const LONGEST_CACHED_KEY = 100;

/** Each key's field as 32-bit words, after its size in bytes: a quarter of the steps of copying its characters. */
const encodedKeys = new Map<string, Int32Array>();

export function writeAttributes(writer: Writer, tag: number, map: ValueMap, depth: number = 0): void {
  if (map.size === 0) return;
  for (const [key, value] of map) {
    const start = writer.begin(tag);
    writeKey(writer, key);
    writeValue(writer, VALUE, value, depth);
    writer.end(start);
  }
}

export function writeValue(writer: Writer, tag: number, value: Value, depth: number = 0): void {
  const start = writer.begin(tag);
  if (typeof value === 'string') writer.string(STRING, value);
  else if (typeof value !== 'number') writeRareValue(writer, value, depth);
  else if (Number.isSafeInteger(value)) writer.unsigned(INT, value);
  else writer.double(DOUBLE, value);
  writer.end(start);
}

function writeRareValue(writer: Writer, value: Exclude<Value, string | number>, depth: number): void {
  if (value === null) return;
  if (typeof value === 'boolean') return writer.unsigned(BOOL, value ? 1 : 0);
  if (typeof value === 'bigint') return writer.unsigned(INT, value);
  if (value instanceof WholeDouble) return writer.double(DOUBLE, value.value);
  if (value instanceof Uint8Array) return writer.binary(BYTES, value);
  if (depth >= MAX_DEPTH) throw new RangeError(`a value is nested more than ${MAX_DEPTH} levels deep`);
  const start = writer.begin(value instanceof Map ? MAP : ARRAY);
  if (value instanceof Map) writeAttributes(writer, ITEM, value, depth + 1);
  else for (const item of value) writeValue(writer, ITEM, item, depth + 1);
  writer.end(start);
}

function writeKey(writer: Writer, key: string): void {
  const words = encodedKeys.get(key);
  if (words === undefined) return writeNewKey(writer, key);
  writer.reserve(words.length * 4);
  const { view, position } = writer;
  for (let index = 1; index < words.length; index++)
    view.setInt32(position + index * 4 - 4, words[index]!, true);
  writer.position = position + words[0]!;
}

function writeNewKey(writer: Writer, key: string): void {
  const start = writer.position;
  writer.string(KEY, key);
  if (encodedKeys.size >= MAX_CACHED_KEYS || key.length > LONGEST_CACHED_KEY) return;
  const size = writer.position - start;
  const words = new Int32Array(1 + Math.ceil(size / 4));
  words[0] = size;
  for (let index = 0; index < size; index++) {
    words[1 + (index >> 2)]! |= writer.bytes[start + index]! << ((index & 3) * 8);
  }
  // A copy, since a key cut from a long string would keep all of that string alive.
  encodedKeys.set(key.split('').join(''), words);
}
