import { type Int, isInt, makeDouble, makeInt } from '../../model/value.ts';
import { asBool, asDouble, asInt, asString, asTime, wrongType } from '../runtime/coerce.ts';
import type { Evaluate, Getter } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Frame } from '../runtime/frame.ts';
import { Id, type IdType, type OttlValue, Structure, Time } from '../runtime/values.ts';

/** What a path leads to. */
export interface Field {
  get: Evaluate;
  set(frame: Frame, value: OttlValue, owned?: boolean): void;
  /** Makes what `get` returns safe to change in place. Call it before `set` too. */
  own?(frame: Frame): void;
  /** On a field that takes keys. */
  index?(keys: Getter[]): Field;
}

/** By the path after the context's name, such as `status.code`. */
export type Fields = Record<string, Field>;

/** Converts between what the model stores and what a rule sees. `write` throws for the wrong type. */
export interface Codec<Stored> {
  read(stored: Stored): OttlValue;
  write(value: OttlValue): Stored;
}

/** A maker of fields for the properties of whatever `ownerOf` finds. It gives nil where that is nothing. */
export function propertiesOf<Owner extends object>(
  ownerOf: (frame: Frame) => Owner | undefined,
): <Key extends keyof Owner>(key: Key, codec: Codec<Owner[Key]>) => Field {
  return (key, codec) => ({
    get(frame) {
      const owner = ownerOf(frame);
      return owner === undefined ? null : codec.read(owner[key]);
    },
    set(frame, value) {
      const owner = ownerOf(frame);
      if (owner === undefined) throw new OttlError('this type of data point has no such field');
      owner[key] = codec.write(value);
    },
  });
}

const same = <Stored>(stored: Stored): Stored => stored;
const wide = (value: OttlValue): bigint => BigInt(asInt(value));

export const STRING: Codec<string> = { read: same, write: asString };
export const BOOL: Codec<boolean> = { read: same, write: asBool };
export const DOUBLE: Codec<number | undefined> = {
  read: (stored) => makeDouble(stored ?? 0),
  write: asDouble,
};

// An int that does not fit its field wraps around, as Go's conversions do.
export const INT32: Codec<number> = { read: same, write: (value) => Number(BigInt.asIntN(32, wide(value))) };
export const UINT32: Codec<number> = {
  read: same,
  write: (value) => Number(BigInt.asUintN(32, wide(value))),
};
export const UINT64: Codec<Int> = {
  read: (stored) => (typeof stored === 'number' ? stored : makeInt(stored)),
  write: (value) => (isInt(value) && value >= 0 ? value : BigInt.asUintN(64, wide(value))),
};

export const UNIX_NANO: Codec<bigint> = { read: makeInt, write: (value) => BigInt.asUintN(64, wide(value)) };
export const TIME: Codec<bigint> = {
  read: (stored) => new Time(BigInt.asIntN(64, stored)),
  write: (value) => BigInt.asUintN(64, asTime(value).nanos),
};

/**
 * A codec for a part that can only be assigned whole. Nil empties a list. A rule can reach only one list
 * of each type, so a list is only ever assigned to itself and needs no `copy`.
 */
export function structure<Content>(
  goType: string,
  copy: (content: Content) => Content = same,
): Codec<Content> {
  return {
    read: (stored) => new Structure(goType, stored),
    write(value) {
      if (value === null && goType.endsWith('Slice')) return [] as Content;
      if (!(value instanceof Structure) || value.goType !== goType) return wrongType(`a ${goType}`, value);
      return copy(value.content as Content);
    },
  };
}

/** The two fields of an id: itself, and `.string`. */
export function idFields(path: string, goType: IdType, property: (codec: Codec<string>) => Field): Fields {
  const none = '0'.repeat(goType === 'pcommon.SpanID' ? 16 : 32);
  const store = (hex: string): string => (hex === none ? '' : hex);
  return {
    [path]: property({
      read: (stored) => new Id(goType, stored || none),
      write: (value) =>
        value instanceof Id && value.goType === goType
          ? store(value.hex)
          : wrongType(goType === 'pcommon.SpanID' ? 'a span id' : 'a trace id', value),
    }),
    [`${path}.string`]: property({
      read: (stored) => stored || none,
      write(value) {
        const hex = asString(value);
        if (hex.length === none.length && /^[\da-fA-F]+$/.test(hex)) return store(hex.toLowerCase());
        throw new OttlError(`${path} takes ${none.length} hex digits`);
      },
    }),
  };
}
