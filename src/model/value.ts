/**
 * A double that is a whole number. Every other double is a plain `number`, so only `2.0` needs a box to
 * stay apart from `2`.
 */
export class WholeDouble {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** An int64: a `number` when it is a safe integer, and a `bigint` only beyond that. */
export type Int = number | bigint;
export type Double = number | WholeDouble;
export type ValueMap = Map<string, Value>;

/** OTLP's AnyValue. Each value has one form, so the app's strings and numbers need no conversion. */
export type Value = null | string | boolean | Int | Double | Uint8Array | Value[] | ValueMap;

export function isInt(value: unknown): value is Int {
  return typeof value === 'number' ? Number.isSafeInteger(value) : typeof value === 'bigint';
}

export function isDouble(value: unknown): value is Double {
  return typeof value === 'number' ? !Number.isSafeInteger(value) : value instanceof WholeDouble;
}

/** Wraps around at 64 bits, as Go does. */
export function makeInt(value: bigint): Int {
  const wrapped = BigInt.asIntN(64, value);
  const narrow = Number(wrapped);
  return Number.isSafeInteger(narrow) ? narrow : wrapped;
}

export function makeDouble(value: number): Double {
  return Number.isSafeInteger(value) ? new WholeDouble(value) : value;
}

export function toNumber(value: Int | Double): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : value.value;
}

export function cloneValue(value: Value): Value {
  if (typeof value !== 'object' || value === null || value instanceof WholeDouble) return value;
  if (value instanceof Map) return cloneMap(value);
  return Array.isArray(value) ? value.map(cloneValue) : new Uint8Array(value);
}

export function cloneMap(map: ValueMap): ValueMap {
  const copy: ValueMap = new Map();
  for (const [key, value] of map) copy.set(key, cloneValue(value));
  return copy;
}
