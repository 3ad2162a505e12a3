import { makeInt } from '../../../model/value.ts';
import {
  floorDivide,
  NANOS_PER_SECOND,
  type WallTime,
  weekdayOf,
  ZERO_TIME_NANOS,
} from '../../go/time/calendar.ts';
import { defaultZone, LOCAL } from '../../go/time/locations.ts';
import { compileStrptimeFormatter, compileStrptimeParser } from '../../go/time/strptime.ts';
import { wallTimeOf } from '../../go/time/zone.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { Time } from '../../runtime/values.ts';
import { defineUnary } from '../unary.ts';

const time = defineFunction({
  name: 'Time',
  parameters: {
    time: 'string',
    format: 'stringLiteral',
    location: 'stringLiteral?',
    locale: 'stringLiteral?',
  },
  summary:
    'Reads a time by [directives](#time-directives). One that names no zone is in `location`, such as `Europe/Oslo`; without ' +
    "that, in UTC if the format ends in `Z`, or else in the process's zone. One without a year is within the last year. " +
    '`locale`, such as `fr`, is the language of its month and day names.',
  example: {
    rule: 'UnixSeconds(Time("1 July 2024 14:00", "%d %B %Y %H:%M", "Europe/Oslo"))',
    result: '1719835200',
  },
  compile({ time: target, format, location, locale }) {
    const parse = compileStrptimeParser(format, locale);
    const zone = defaultZone(location, format);
    return (frame) => {
      const text = target(frame);
      if (text === '') throw new OttlError('the time is an empty string');
      return parse(text, zone);
    };
  },
});

const formatTime = defineFunction({
  name: 'FormatTime',
  parameters: { time: 'time', format: 'stringLiteral' },
  summary:
    "Writes a time by [directives](#time-directives), in the time's own zone. A record's times are in UTC.",
  example: { rule: 'FormatTime(log.time, "%F %T.%L")', result: '"2023-11-14 22:13:20.123"' },
  compile({ time: target, format }) {
    const write = compileStrptimeFormatter(format);
    return (frame) => write(target(frame));
  },
});

const now = defineFunction({
  name: 'Now',
  parameters: {},
  summary: "The current time to the millisecond, in the process's zone.",
  example: { rule: 'When(() => Now() - log.time > Duration("1h"), "stale", "recent")', result: '"stale"' },
  compile: () => () => new Time(BigInt(Date.now()) * 1_000_000n, LOCAL),
});

const unix = defineFunction({
  name: 'Unix',
  parameters: { seconds: 'int', nanoseconds: 'int?' },
  summary: "The time that many seconds and nanoseconds after the epoch, in the process's zone.",
  example: { rule: 'UnixMilli(Unix(2, 500000000))', result: '2500' },
  compile:
    ({ seconds, nanoseconds }) =>
    (frame) =>
      new Time(BigInt(seconds(frame)) * NANOS_PER_SECOND + BigInt(nanoseconds?.(frame) ?? 0), LOCAL),
});

const truncateTime = defineFunction({
  name: 'TruncateTime',
  parameters: { time: 'time', duration: 'duration' },
  summary: 'A time rounded down to a multiple of the duration, counted in UTC from the year 1.',
  example: { rule: 'FormatTime(TruncateTime(log.time, Duration("15m")), "%T")', result: '"22:00:00"' },
  compile:
    ({ time: target, duration }) =>
    (frame) => {
      const exact = target(frame);
      const step = duration(frame).nanos;
      if (step <= 0n) return exact;
      return new Time(ZERO_TIME_NANOS + floorDivide(exact.nanos - ZERO_TIME_NANOS, step) * step, exact.zone);
    },
});

function definePart(
  name: string,
  meaning: string,
  result: number,
  read: (wall: WallTime) => number,
): FunctionDefinition {
  return defineUnary({
    name,
    parameter: ['time', 'time'],
    summary: `The ${meaning}, in the time's own zone.`,
    example: { rule: `${name}(log.time)`, result: String(result) },
    convert: (value) => read(wallTimeOf(value)),
  });
}

function defineEpochCount(name: string, unit: string, unitNanos: bigint, result: string): FunctionDefinition {
  return defineUnary({
    name,
    parameter: ['time', 'time'],
    summary: `The whole ${unit} from the epoch to a time.`,
    example: { rule: `${name}(log.time)`, result },
    convert: ({ nanos }) => makeInt(floorDivide(nanos, unitNanos)),
  });
}

export const timeConverters = [
  time,
  formatTime,
  now,
  unix,
  truncateTime,
  definePart('Year', 'year', 2023, ({ year }) => year),
  definePart('Month', 'month, from 1 to 12', 11, ({ month }) => month),
  definePart('Day', 'day of the month', 14, ({ day }) => day),
  definePart('Weekday', 'day of the week, from 0 for Sunday', 2, weekdayOf),
  definePart('Hour', 'hour, from 0 to 23', 22, ({ hour }) => hour),
  definePart('Minute', 'minute of the hour', 13, ({ minute }) => minute),
  definePart('Second', 'second of the minute', 20, ({ second }) => second),
  definePart('Nanosecond', 'nanosecond of the second', 123456789, ({ nanosecond }) => nanosecond),
  defineEpochCount('UnixSeconds', 'seconds', NANOS_PER_SECOND, '1700000000'),
  defineEpochCount('UnixMilli', 'milliseconds', 1_000_000n, '1700000000123'),
  defineEpochCount('UnixMicro', 'microseconds', 1_000n, '1700000000123456'),
  defineEpochCount('UnixNano', 'nanoseconds', 1n, '1700000000123456789'),
];
