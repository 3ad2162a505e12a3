import { type Int, type Value, WholeDouble } from '../../../model/value.ts';
import type { Operand } from '../../go/format/operand.ts';
import { compileFormat } from '../../go/format/sprintf.ts';
import { MONTHS } from '../../go/time/calendar.ts';
import { formatDuration } from '../../go/time/duration.ts';
import { compileLayoutFormatter } from '../../go/time/format.ts';
import { LOCAL } from '../../go/time/locations.ts';
import { type NamedZone, wallTimeOf } from '../../go/time/zone.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { valueAsString } from '../../runtime/stringify.ts';
import {
  Duration,
  goTypeOf,
  Id,
  type OttlValue,
  rawListType,
  Structure,
  Time,
  UTC,
} from '../../runtime/values.ts';

export const format = defineFunction({
  name: 'Format',
  parameters: { format: 'stringLiteral', vals: 'any[]' },
  summary:
    "Fills in a format as Go's `fmt.Sprintf` does: `%s`, `%d`, `%f`, `%v`, `%q`, `%x` and the rest, with flags, widths and " +
    'indexes. A verb that does not fit its value shows in the result, as in `%!d(string=a)`.',
  example: { rule: 'Format("%s %03d %.1f%%", ["cart", 7, 99.25])', result: '"cart 007 99.2%"' },
  compile({ format: text, vals }) {
    const fill = compileFormat(text);
    return (frame) => fill(vals.map((read) => toOperand(read(frame))));
  },
});

const timeText = compileLayoutFormatter('2006-01-02 15:04:05.999999999 -0700 MST');

function toOperand(value: OttlValue): Operand {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof WholeDouble || value instanceof Uint8Array) return value;
  const type = goTypeOf(value);
  if (value instanceof Duration) return { type, text: formatDuration(value.nanos), content: value.nanos };
  if (value instanceof Id) {
    return { type, text: /[^0]/.test(value.hex) ? value.hex : '', content: Buffer.from(value.hex, 'hex') };
  }
  if (value instanceof Time) {
    const text = timeText(value);
    return { type, text, source: timeSource(value), content: text };
  }
  if (Array.isArray(value) && rawListType(value)) {
    const isUnsigned = rawListType(value) === '[]uint64';
    return {
      type,
      content: value.map((item) => (isUnsigned ? { type: 'uint64', content: item as Int } : toOperand(item))),
    };
  }
  // Go prints memory addresses for these.
  return { type, content: value instanceof Structure ? '{}' : valueAsString(value as Value) };
}

function timeSource(time: Time): string {
  const { year, month, day, hour, minute, second, nanosecond } = wallTimeOf(time);
  const { zone } = time;
  const location =
    zone === UTC ? 'UTC' : zone === LOCAL ? 'Local' : `Location("${(zone as NamedZone).name}")`;
  const fields = [
    year,
    `time.${MONTHS[month - 1]}`,
    day,
    hour,
    minute,
    second,
    nanosecond,
    `time.${location}`,
  ];
  return `time.Date(${fields.join(', ')})`;
}
