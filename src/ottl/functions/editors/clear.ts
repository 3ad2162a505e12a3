import { isDouble, isInt, makeDouble } from '../../../model/value.ts';
import { ZERO_TIME_NANOS } from '../../go/time/calendar.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import {
  describeType,
  Duration,
  Id,
  type OttlValue,
  rawList,
  rawListType,
  Time,
} from '../../runtime/values.ts';

export const clear = defineFunction({
  name: 'clear',
  parameters: { target: 'target' },
  summary:
    'Sets the target to the empty value of the type that it holds: `""`, `0`, `false`, `[]`, `{}` or an id of zeros.',
  example: { rule: 'clear(log.attributes["string"])', result: 'log.attributes["string"] = ""' },
  compile:
    ({ target }) =>
    (frame) =>
      target.set(frame, emptyLike(target.get(frame))),
});

function emptyLike(value: OttlValue): OttlValue {
  if (typeof value === 'string') return '';
  if (typeof value === 'boolean') return false;
  if (isInt(value)) return 0;
  if (isDouble(value)) return makeDouble(0);
  if (value instanceof Uint8Array) return new Uint8Array();
  if (value instanceof Map) return new Map();
  if (Array.isArray(value)) return rawListType(value) ? rawList([], rawListType(value)) : [];
  if (value instanceof Time) return new Time(ZERO_TIME_NANOS);
  if (value instanceof Duration) return new Duration(0n);
  if (value instanceof Id) return new Id(value.goType, '0'.repeat(value.hex.length));
  if (Array.isArray(value?.content)) throw new OttlError(`${describeType(value)} cannot be cleared`);
  return value;
}
