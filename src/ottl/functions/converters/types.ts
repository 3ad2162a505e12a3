import { makeDouble } from '../../../model/value.ts';
import { parseIntInBase } from '../../go/integers.ts';
import { defineFunction, derive, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { asBuffer } from '../../runtime/utf8.ts';
import { Id, type IdType } from '../../runtime/values.ts';
import { defineUnary } from '../unary.ts';

function defineId(name: string, goType: IdType, size: number, purpose: string): FunctionDefinition {
  const toId = (bytes: Uint8Array | null): Id => {
    const hex = bytes && asBuffer(bytes).toString(bytes.length === size ? 'hex' : 'latin1');
    if (hex?.length !== 2 * size || /[^\da-f]/i.test(hex)) {
      throw new OttlError(`the id must be ${size} bytes or ${2 * size} hexadecimal digits`);
    }
    return new Id(goType, hex.toLowerCase());
  };
  const sample = '0123456789abcdef'.repeat(size / 8);
  return defineFunction({
    name,
    parameters: { target: 'bytesLike' },
    summary: `An id from ${size} bytes or ${2 * size} hexadecimal digits, ${purpose}.`,
    example: { rule: `Format("%s", [${name}(0x${sample})])`, result: `"${sample}"` },
    compile: ({ target }) => derive(target, toId),
  });
}

export const typeConverters = [
  defineFunction({
    name: 'String',
    parameters: { target: 'stringLike' },
    summary: 'The target as a string: bytes in hexadecimal, and anything else as JSON. Nil stays nil.',
    example: { rule: 'String(log.attributes["list"])', result: String.raw`"[\"b\",\"a\",3]"` },
    compile: ({ target }) => target,
  }),
  defineFunction({
    name: 'Int',
    parameters: { target: 'intLike' },
    summary: 'An int from a decimal string, a bool, or a double cut toward zero. Nil stays nil.',
    example: { rule: 'Int(-2.9)', result: '-2' },
    compile: ({ target }) => target,
  }),
  defineUnary({
    name: 'Double',
    parameter: ['target', 'doubleLike'],
    summary: 'A double from a string, an int or a bool. Nil stays nil.',
    example: { rule: 'Double("2")', result: '2.0' },
    convert: (value) => (value === null ? null : makeDouble(value)),
  }),
  defineFunction({
    name: 'Bool',
    parameters: { target: 'boolLike' },
    summary:
      'A bool from a number (true unless zero) or from a string such as `"true"`, `"F"` or `"1"`. Nil stays nil.',
    example: { rule: 'Bool("0")', result: 'false' },
    compile: ({ target }) => target,
  }),
  defineUnary({
    name: 'Hex',
    parameter: ['target', 'bytesLike'],
    summary: 'The bytes of a string, of a number (eight, big-endian), of a bool or of bytes, in hexadecimal.',
    example: { rule: 'Hex(255)', result: '"00000000000000ff"' },
    convert: (bytes) => (bytes === null ? '' : asBuffer(bytes).toString('hex')),
  }),
  defineFunction({
    name: 'ParseInt',
    parameters: { target: 'string', base: 'int' },
    summary:
      'Reads an int in a base from 2 to 36. Base 0 follows a prefix (`0b`, `0o`, `0`, `0x`) and allows underscores.',
    example: { rule: 'ParseInt("-0xff", 0)', result: '-255' },
    compile:
      ({ target, base }) =>
      (frame) => {
        const int = parseIntInBase(target(frame), Number(base(frame)));
        if (int === undefined) throw new OttlError('the string is not an int64 in that base');
        return int;
      },
  }),
  defineUnary({
    name: 'Log',
    parameter: ['target', 'doubleLike'],
    summary: 'The natural logarithm of a number above zero.',
    example: { rule: 'Log(1)', result: '0.0' },
    convert(value) {
      if (value === null || value <= 0) throw new OttlError('a logarithm needs a number above zero');
      return makeDouble(Math.log(value));
    },
  }),
  defineId('TraceID', 'pcommon.TraceID', 16, 'to set or compare with a `trace_id`'),
  defineId('SpanID', 'pcommon.SpanID', 8, 'to set or compare with a `span_id`'),
  defineId('ProfileID', 'pprofile.ProfileID', 16, 'which only profiles use'),
];
