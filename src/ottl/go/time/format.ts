import type { Time } from '../../runtime/values.ts';
import { daysFromEpoch, MONTHS, weekdayOf, WEEKDAYS, type WallTime } from './calendar.ts';
import { splitLayout, type LayoutElement } from './layout.ts';
import { stateOf, wallTimeOf, type ZoneState } from './zone.ts';

type Writer = (wall: WallTime, zone: ZoneState) => string;

function padded(value: number, width: number, filler: string = '0'): string {
  return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, filler);
}

function dayOfYear({ year, month, day }: WallTime): number {
  return daysFromEpoch(year, month, day) - daysFromEpoch(year, 1, 0);
}

const FIELDS: Record<string, Writer> = {
  '2006': ({ year }) => padded(year, 4),
  '06': ({ year }) => padded(Math.max(year, 0) % 100, 2),
  January: ({ month }) => MONTHS[month - 1]!,
  Jan: ({ month }) => MONTHS[month - 1]!.slice(0, 3),
  '01': ({ month }) => padded(month, 2),
  '1': ({ month }) => String(month),
  Monday: (wall) => WEEKDAYS[weekdayOf(wall)]!,
  Mon: (wall) => WEEKDAYS[weekdayOf(wall)]!.slice(0, 3),
  '02': ({ day }) => padded(day, 2),
  _2: ({ day }) => padded(day, 2, ' '),
  '2': ({ day }) => String(day),
  '002': (wall) => padded(dayOfYear(wall), 3),
  __2: (wall) => padded(dayOfYear(wall), 3, ' '),
  '15': ({ hour }) => padded(hour, 2),
  '03': ({ hour }) => padded(hour % 12 || 12, 2),
  '3': ({ hour }) => String(hour % 12 || 12),
  '04': ({ minute }) => padded(minute, 2),
  '4': ({ minute }) => String(minute),
  '05': ({ second }) => padded(second, 2),
  '5': ({ second }) => String(second),
  PM: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  pm: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  MST: (_, { abbreviation, offset }) => abbreviation || writeOffset(offset, '-0700'),
};

function writeOffset(offset: number, shape: string): string {
  if (offset === 0 && shape.startsWith('Z')) return 'Z';
  const seconds = Math.abs(offset);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (offset <= -60 ? '-' : '+') + shape.slice(1).replace(/\d\d/g, () => padded(parts.shift()!, 2));
}

/** Nines leave out trailing zeros, and the separator too if nothing remains. */
function writeFraction(nanosecond: number, shape: string): string {
  const text = shape.charAt(0) + padded(nanosecond, 9).slice(0, shape.length - 1);
  return shape.endsWith('9') ? text.replace(/[.,]?0*$/, '') : text;
}

function writerOf({ kind, text }: LayoutElement): Writer {
  if (kind === 'literal') return () => text;
  if (kind === 'offset') return (_, { offset }) => writeOffset(offset, text);
  return kind === 'fraction' ? ({ nanosecond }) => writeFraction(nanosecond, text) : FIELDS[text]!;
}

/** Go's `Time.Format`, with the layout read once. */
export function compileLayoutFormatter(layout: string): (time: Time) => string {
  const writers = splitLayout(layout).map(writerOf);
  return (time) => {
    const wall = wallTimeOf(time);
    const zone = stateOf(time);
    let text = '';
    for (const write of writers) text += write(wall, zone);
    return text;
  };
}
