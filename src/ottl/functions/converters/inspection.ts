import type { SpanRecord } from '../../../model/span.ts';
import { isDouble, isInt, toNumber } from '../../../model/value.ts';
import { ZERO_TIME_NANOS } from '../../go/time/calendar.ts';
import { wrongType } from '../../runtime/coerce.ts';
import { defineFunction, type FunctionDefinition, type Getter } from '../../runtime/definition.ts';
import { utf8Length } from '../../runtime/utf8.ts';
import { Duration, Id, type OttlValue, rawListType, Structure, Time, UTC } from '../../runtime/values.ts';
import { defineUnary } from '../unary.ts';

type CheckedKind = 'string' | 'int' | 'double' | 'bool' | 'map';

/** The parameter has the type that is tested for, so a literal of another type is refused at load. */
function defineTypeTest(
  name: string,
  kind: CheckedKind,
  test: (value: OttlValue) => boolean,
): FunctionDefinition {
  return defineFunction({
    name,
    parameters: { target: kind },
    summary: `Whether the target is ${kind === 'int' ? 'an' : 'a'} ${kind}.`,
    example: { rule: `${name}(log.attributes["${kind}"])`, result: 'true' },
    compile({ target }) {
      const read = (target.raw ?? target) as Getter;
      return (frame) => test(read(frame));
    },
  });
}

function sizeOf(value: OttlValue): number | undefined {
  if (value instanceof Map) return value.size;
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length;
  return value instanceof Structure && Array.isArray(value.content) ? value.content.length : undefined;
}

function isEmpty(value: OttlValue): boolean {
  if (isInt(value) || isDouble(value)) return toNumber(value) === 0;
  if (typeof value !== 'object' || value === null) return !value;
  if (value instanceof Time) return value.nanos === ZERO_TIME_NANOS && value.zone === UTC;
  if (value instanceof Duration) return value.nanos === 0n;
  if (value instanceof Id) return !/[^0]/.test(value.hex);
  // To the Collector, a list such as `span.events` is never empty.
  return !(value instanceof Structure) && sizeOf(value) === 0;
}

export const inspectionConverters = [
  defineTypeTest('IsString', 'string', (value) => typeof value === 'string'),
  defineTypeTest('IsInt', 'int', isInt),
  defineTypeTest('IsDouble', 'double', isDouble),
  defineTypeTest('IsBool', 'bool', (value) => typeof value === 'boolean'),
  defineTypeTest('IsMap', 'map', (value) => value instanceof Map),
  defineUnary({
    name: 'IsList',
    parameter: ['target', 'any'],
    summary: 'Whether the target is a list.',
    example: { rule: 'IsList(log.attributes["list"])', result: 'true' },
    convert: (value) =>
      Array.isArray(value)
        ? rawListType(value) !== '[]uint64'
        : value instanceof Structure && Array.isArray(value.content),
  }),
  defineUnary({
    name: 'IsEmpty',
    parameter: ['target', 'any'],
    summary: 'Whether the target is nil, has no items, or is `""`, zero, `false` or an id of zeros.',
    example: { rule: 'IsEmpty(log.attributes["missing"])', result: 'true' },
    convert: isEmpty,
  }),
  defineUnary({
    name: 'Len',
    parameter: ['target', 'any'],
    summary: 'The number of UTF-8 bytes in a string, or of items in a list, a map or bytes.',
    example: { rule: 'Len("wörld")', result: '6' },
    convert: (value) =>
      typeof value === 'string'
        ? utf8Length(value)
        : (sizeOf(value) ?? wrongType('a string, a list or a map', value)),
  }),
  defineFunction({
    name: 'IsRootSpan',
    parameters: {},
    contexts: ['span'],
    summary: 'Whether the span has no parent, in this process or another.',
    example: { rule: 'IsRootSpan()', result: 'false', on: 'span' },
    compile: () => (frame) => (frame.record as SpanRecord).parentSpanId === '',
  }),
];
