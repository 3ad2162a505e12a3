import {
  cloneValue,
  type Double,
  type Int,
  isInt,
  type Value,
  type ValueMap,
  WholeDouble,
} from '../../model/value.ts';
import { OttlError } from './errors.ts';

/** What an expression can yield: the model's values, and those that no attribute can hold. */
export type OttlValue =
  | null
  | string
  | boolean
  | Int
  | Double
  | Uint8Array
  | OttlValue[]
  | ValueMap
  | Time
  | Duration
  | Id
  | Structure;

export interface Zone {
  /** The offset is in seconds east of UTC. */
  at(unixSeconds: number): { offset: number; abbreviation: string };
}

export const UTC: Zone = { at: () => ({ offset: 0, abbreviation: 'UTC' }) };

export class Time {
  /** Since the epoch. Go's times reach beyond int64 nanoseconds, and so does this. */
  readonly nanos: bigint;
  readonly zone: Zone;

  constructor(nanos: bigint, zone: Zone = UTC) {
    this.nanos = nanos;
    this.zone = zone;
  }
}

export class Duration {
  /** Within int64. */
  readonly nanos: bigint;

  constructor(nanos: bigint) {
    this.nanos = nanos;
  }
}

export type IdType = 'pcommon.TraceID' | 'pcommon.SpanID' | 'pprofile.ProfileID';

export class Id {
  readonly goType: IdType;
  /** Lower case and full length: all zeros for no id. */
  readonly hex: string;

  constructor(goType: IdType, hex: string) {
    this.goType = goType;
    this.hex = hex;
  }
}

/** A part of a record that rules can pass around but not look into, such as `span.events`. */
export class Structure<Content = unknown> {
  readonly goType: string;
  /** An array for Go's slice types, which have a length. */
  readonly content: Content;

  constructor(goType: string, content: Content) {
    this.goType = goType;
    this.content = content;
  }
}

/** Go's `map[string]any`. Any other Map is a `pcommon.Map`. */
export class RawMap extends Map<string, Value> {}

export type RawListType = '[]interface {}' | '[]string' | '[]int64' | '[]uint64' | '[]float64' | '[]bool';
type MarkedList = OttlValue[] & { goType?: RawListType };

/** Marks a new array as one of Go's own slices. An unmarked one is a `pcommon.Slice` of model values. */
export function rawList<Item extends OttlValue>(
  items: Item[],
  goType: RawListType = '[]interface {}',
): Item[] {
  (items as MarkedList).goType = goType;
  return items;
}

export function rawListType(list: OttlValue[]): RawListType | undefined {
  return (list as MarkedList).goType;
}

/** What Go's `%T` prints. The Collector's functions switch on these types. */
export function goTypeOf(value: OttlValue): string {
  if (value === null) return '<nil>';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value !== 'object' || value instanceof WholeDouble) return isInt(value) ? 'int64' : 'float64';
  if (value instanceof Map) return value instanceof RawMap ? 'map[string]interface {}' : 'pcommon.Map';
  if (Array.isArray(value)) return rawListType(value) ?? 'pcommon.Slice';
  if (value instanceof Uint8Array) return '[]uint8';
  if (value instanceof Time) return 'time.Time';
  return value instanceof Duration ? 'time.Duration' : value.goType;
}

const TYPE_PHRASES: Record<string, string> = {
  '<nil>': 'nil',
  string: 'a string',
  bool: 'a bool',
  int64: 'an int',
  float64: 'a double',
  '[]uint8': 'bytes',
  'time.Time': 'a time',
  'time.Duration': 'a duration',
  'pcommon.TraceID': 'a trace id',
  'pcommon.SpanID': 'a span id',
};

/** For messages, such as "a string". They name types and never quote telemetry, which may be secret. */
export function describeType(value: OttlValue): string {
  if (value instanceof Map) return 'a map';
  if (Array.isArray(value)) return 'a list';
  const goType = goTypeOf(value);
  return TYPE_PHRASES[goType] ?? `a ${goType}`;
}

/** A deep copy that an attribute can hold. Throws for a time, a duration, an id or a structure. */
export function toStored(value: OttlValue): Value {
  if (typeof value !== 'object' || value === null || value instanceof WholeDouble) return value;
  if (value instanceof Map || value instanceof Uint8Array) return cloneValue(value);
  if (!Array.isArray(value) || rawListType(value) === '[]uint64') {
    throw new OttlError(
      `${Array.isArray(value) ? 'a list of counts' : describeType(value)} cannot be stored as a value`,
    );
  }
  return value.map(toStored);
}

/** Whether this is a `pcommon.Map` or a `pcommon.Slice`: what records hold, and not one of Go's own types. */
export function isStoredContainer(value: OttlValue): value is ValueMap | Value[] {
  return value instanceof Map ? !(value instanceof RawMap) : Array.isArray(value) && !rawListType(value);
}

/** Go's `Value.FromRaw`: like `toStored`, but it refuses stored containers and typed lists, at any depth. */
export function fromRaw(value: OttlValue): Value {
  if (Array.isArray(value) && rawListType(value) === '[]interface {}') return value.map(fromRaw);
  if (Array.isArray(value) || isStoredContainer(value)) {
    throw new OttlError(
      `as in the Collector, ${describeType(value)} of type ${goTypeOf(value)} cannot be nested here`,
    );
  }
  return toStored(value);
}
