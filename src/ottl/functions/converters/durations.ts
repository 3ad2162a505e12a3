import { makeDouble, makeInt } from '../../../model/value.ts';
import { NANOS_PER_SECOND } from '../../go/time/calendar.ts';
import { parseDuration } from '../../go/time/duration.ts';
import { defineFunction, derive, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { Duration } from '../../runtime/values.ts';
import { defineUnary } from '../unary.ts';

const duration = defineFunction({
  name: 'Duration',
  parameters: { duration: 'string' },
  summary: 'Reads a duration such as `1h30m` or `-0.5s`, in the units `ns`, `us`, `ms`, `s`, `m` and `h`.',
  example: { rule: 'Seconds(Duration("1m30s"))', result: '90.0' },
  compile({ duration: text }) {
    const durationOf = derive(text, (written) => {
      const nanos = parseDuration(written);
      return nanos === undefined ? undefined : new Duration(nanos);
    });
    return (frame) => {
      const parsed = durationOf(frame);
      if (!parsed) throw new OttlError('the string is not a duration such as "1h30m" or "250ms"');
      return parsed;
    };
  },
});

/** Units of a second or more give a double, and smaller ones an int. */
function defineUnit(name: string, unit: bigint, result: string): FunctionDefinition {
  const isWhole = unit < NANOS_PER_SECOND;
  return defineUnary({
    name,
    parameter: ['duration', 'duration'],
    summary: `A duration in ${isWhole ? 'whole ' : ''}${name.toLowerCase()}, as ${isWhole ? 'an int' : 'a double'}.`,
    example: { rule: `${name}(Duration("90m"))`, result },
    convert: isWhole
      ? ({ nanos }) => makeInt(nanos / unit)
      : ({ nanos }) => makeDouble(Number(nanos / unit) + Number(nanos % unit) / Number(unit)),
  });
}

export const durationConverters = [
  duration,
  defineUnit('Hours', 3600n * NANOS_PER_SECOND, '1.5'),
  defineUnit('Minutes', 60n * NANOS_PER_SECOND, '90.0'),
  defineUnit('Seconds', NANOS_PER_SECOND, '5400.0'),
  defineUnit('Milliseconds', 1_000_000n, '5400000'),
  defineUnit('Microseconds', 1_000n, '5400000000'),
  defineUnit('Nanoseconds', 1n, '5400000000000'),
];
