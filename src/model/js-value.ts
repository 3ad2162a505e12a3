import { makeInt, toNumber, WholeDouble, type Value, type ValueMap } from './value.ts';

/** Deeper values are refused, which also ends a cycle. */
export const MAX_VALUE_DEPTH = 32;
const INT64_LIMIT = 2 ** 63;

/**
 * Copies one of the app's values into the model. A whole number is an int, as the stock exporter sends
 * it. Gives `undefined` for what OTLP cannot hold: functions, class instances, cycles, throwing getters.
 */
export function fromJs(input: unknown, lengthLimit: number = Infinity): Value | undefined {
  if (typeof input === 'string') return truncate(input, lengthLimit);
  if (typeof input === 'number') return fromNumber(input);
  try {
    return convert(input, lengthLimit, []);
  } catch {
    return undefined;
  }
}

/** Leaves out the entries that `fromJs` refuses. */
export function mapFromJs(input: Readonly<Record<string, unknown>> | undefined): ValueMap {
  const map: ValueMap = new Map();
  for (const [key, entry] of Object.entries(input ?? {})) {
    const value = fromJs(entry);
    if (value !== undefined) map.set(key, value);
  }
  return map;
}

/** For upstream's interfaces, which know only `number`: an int past 2^53 is rounded. */
export function toJs(value: Value): unknown {
  if (typeof value === 'bigint' || value instanceof WholeDouble) return toNumber(value);
  if (value instanceof Map) return mapToJs(value);
  return Array.isArray(value) ? value.map(toJs) : value;
}

export function mapToJs(map: ValueMap): Record<string, unknown> {
  return Object.fromEntries(Array.from(map, ([key, value]) => [key, toJs(value)]));
}

function truncate(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const splitsPair = (text.charCodeAt(limit - 1) & 0xfc00) === 0xd800;
  return text.slice(0, splitsPair ? limit - 1 : limit);
}

function fromNumber(input: number): Value {
  if (Number.isSafeInteger(input)) return input === 0 ? 0 : input;
  return Number.isInteger(input) && Math.abs(input) < INT64_LIMIT ? BigInt(input) : input;
}

function convert(input: unknown, limit: number, ancestors: object[]): Value | undefined {
  switch (typeof input) {
    case 'string':
      return truncate(input, limit);
    case 'number':
      return fromNumber(input);
    case 'boolean':
      return input;
    case 'bigint':
      return BigInt.asIntN(64, input) === input ? makeInt(input) : Number(input);
    case 'object':
      if (input === null) return null;
      if (input instanceof Uint8Array) return new Uint8Array(input.subarray(0, limit));
      if (ancestors.length >= MAX_VALUE_DEPTH || ancestors.includes(input)) return undefined;
      return convertContainer(input, limit, [...ancestors, input]);
    default:
      return undefined;
  }
}

function convertContainer(input: object, limit: number, ancestors: object[]): Value | undefined {
  if (Array.isArray(input)) {
    const list: Value[] = [];
    for (const item of input) {
      const value = convert(item ?? null, limit, ancestors);
      if (value === undefined) return undefined;
      list.push(value);
    }
    return list;
  }
  // Compared by depth, not identity, since an object from a `vm` context has another Object.prototype.
  const prototype: unknown = Object.getPrototypeOf(input);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return undefined;
  const map: ValueMap = new Map();
  for (const [key, entry] of Object.entries(input)) {
    if (entry === undefined) continue;
    const value = convert(entry, limit, ancestors);
    if (value === undefined) return undefined;
    map.set(key, value);
  }
  return map;
}
