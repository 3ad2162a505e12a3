// The parts of these helpers that no OTTL function reaches, and laws that hold for every input.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeDouble } from '../../../src/model/value.ts';
import { formatFloat } from '../../../src/ottl/go/format/float.ts';
import { parseJson } from '../../../src/ottl/go/json/parse.ts';
import { JsonReader } from '../../../src/ottl/go/json/reader.ts';
import { dateOf, daysFromEpoch } from '../../../src/ottl/go/time/calendar.ts';
import { formatDuration, parseDuration } from '../../../src/ottl/go/time/duration.ts';
import { compileLayoutFormatter } from '../../../src/ottl/go/time/format.ts';
import { findZone } from '../../../src/ottl/go/time/locations.ts';
import { compileLayoutParser } from '../../../src/ottl/go/time/parse.ts';
import { Time, UTC } from '../../../src/ottl/runtime/values.ts';

const seeded = { seed: 1, numRuns: 300 };

test('both JSON parsers read the same values', () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(parseJson(`[${text}]`)).toEqual(new JsonReader(`[${text}]`, false).readDocument());
    }),
    seeded,
  );
});

test('JSON can keep ints exact', () => {
  expect(parseJson('[1, 1.0, 1e2, 9223372036854775807, 9223372036854775808]', true)).toEqual([
    1,
    makeDouble(1),
    makeDouble(100),
    9223372036854775807n,
    2 ** 63,
  ]);
});

test('a double reads back from its shortest form', () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom('e', 'f', 'g'),
      (value, style) => {
        expect(Number(formatFloat(value, style))).toBe(value);
      },
    ),
    seeded,
  );
});

test('a duration reads back from its text', () => {
  fc.assert(
    fc.property(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      (nanos) => parseDuration(formatDuration(nanos)) === nanos,
    ),
    seeded,
  );
});

test('the calendar agrees with Date on every day of a 400-year cycle', () => {
  const wrong: number[] = [];
  for (let days = -73_000; days < 74_000; days++) {
    const { year, month, day } = dateOf(days);
    const date = new Date(days * 86_400_000);
    const agrees =
      year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!agrees || daysFromEpoch(year, month, day) !== days) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

test.each([
  ['2006-01-02T15:04:05.000000000Z07:00', '2024-03-05T15:06:07.080000000+01:00'],
  ['2006 002 3:4:5,00 pm -070000', '2024 065 3:6:7,08 pm +010000'],
  ['06 __2 03:04:05.999 PM Z07', '24  65 03:06:07.08 PM +01'],
  ['Monday January _2 15:04:05.9999 MST _2006', 'Tuesday March  5 15:06:07.08 CET _2024'],
])('the Go layout %s is written and read', (layout, text) => {
  const time = new Time(1709647567_080000000n, findZone('Europe/Paris'));
  expect(compileLayoutFormatter(layout)(time)).toBe(text);
  expect(compileLayoutParser(layout)(text, time.zone).nanos).toBe(time.nanos);
});

test.each([
  ['2006-01-02', '2024-3-05'],
  ['2006-01-02', '2024- 3-05'],
  ['2006 05.000', '2024 07.08'],
  ['2006 Z0700', '2024 +01:00'],
  ['2006 002', '2023 366'],
  ['2006 01 002', '2024 01 065'],
])('the Go layout %s refuses %s', (layout, text) => {
  expect(() => compileLayoutParser(layout)(text, UTC)).toThrow(/^the time/);
});
