import { OttlError } from '../../runtime/errors.ts';
import { UTC, type Time, type Zone } from '../../runtime/values.ts';
import {
  dateOf,
  daysFromEpoch,
  daysInMonth,
  NANOS_PER_SECOND,
  SECONDS_PER_DAY,
  wallSeconds,
} from './calendar.ts';
import { splitLayout } from './layout.ts';
import { findZone, LOCAL } from './locations.ts';
import { ENGLISH_NAMES } from './names.ts';
import { readerOf, type Dialect } from './readers.ts';
import { TimeScanner } from './scanner.ts';
import { fixedZone, stateOf, timeAt, timeFromWall, wallTimeOf } from './zone.ts';

/** `zone` is for a text that names none. Errors give a place and never the text. */
export type TimeParser = (text: string, zone: Zone) => Time;

const HALF_A_YEAR = 182 * SECONDS_PER_DAY;
const A_WEEK = 7n * BigInt(SECONDS_PER_DAY) * NANOS_PER_SECOND;

/** Parses as the Collector does with a Go layout, such as `2006-01-02`. */
export function compileLayoutParser(layout: string): TimeParser {
  return compileParser([layout], { names: ENGLISH_NAMES, lenient: false }, layout);
}

/** The first of the layouts that fits is used. */
export function compileParser(layouts: string[], dialect: Dialect, shownAs: string): TimeParser {
  const candidates = layouts.map((layout) => {
    const elements = splitLayout(layout);
    const fieldAfter = (index: number): number => index + (elements[index + 1]?.kind === 'literal' ? 2 : 1);
    return elements.map((element, index) => readerOf(element, elements[fieldAfter(index)], dialect));
  });
  return (text, zone) => {
    let furthest = 0;
    for (const readers of candidates) {
      const scanned = new TimeScanner(text);
      if (readers.every((read) => read(scanned)) && scanned.position === text.length)
        return finish(scanned, zone);
      furthest = Math.max(furthest, scanned.position);
    }
    throw new OttlError(
      `the time does not fit the layout ${JSON.stringify(shownAs)} near character ${furthest + 1}`,
    );
  };
}

function finish(scanned: TimeScanner, zone: Zone): Time {
  if (scanned.halfOfDay === 1 && scanned.hour < 12) scanned.hour += 12;
  if (scanned.halfOfDay === 0 && scanned.hour === 12) scanned.hour = 0;
  if (!settleDate(scanned)) throw new OttlError('the time has a day that does not exist');

  const namesZone = scanned.abbreviation !== '' || (scanned.offset !== undefined && zone !== LOCAL);
  let time = place(scanned, zone);
  if (namesZone && time.zone !== UTC && stateOf(time).offset === 0) {
    // An abbreviation that the zone does not know may be the name of another zone, as EST is.
    const named = findZone(stateOf(time).abbreviation);
    if (!named) throw new OttlError('the time has a zone abbreviation that is not known in its location');
    time = place(scanned, named);
  }
  return scanned.year === 0 ? inRecentYear(time) : time;
}

function settleDate(scanned: TimeScanner): boolean {
  if (scanned.dayOfYear >= 0) {
    const { year, month, day } = dateOf(daysFromEpoch(scanned.year, 1, scanned.dayOfYear));
    const agrees = [-1, month].includes(scanned.month) && [-1, day].includes(scanned.day);
    scanned.month = month;
    scanned.day = day;
    return agrees && year === scanned.year;
  }
  if (scanned.month < 0) scanned.month = 1;
  if (scanned.day < 0) scanned.day = 1;
  return scanned.day >= 1 && (scanned.day <= 28 || scanned.day <= daysInMonth(scanned.year, scanned.month));
}

function place(scanned: TimeScanner, zone: Zone): Time {
  const { offset, abbreviation, nanosecond } = scanned;
  const seconds = wallSeconds(scanned);
  if (scanned.isUtc) return timeAt(seconds, nanosecond, UTC);
  if (offset !== undefined) {
    const state = zone.at(seconds - offset);
    const isInZone = state.offset === offset && (abbreviation === '' || state.abbreviation === abbreviation);
    return timeAt(seconds - offset, nanosecond, isInZone ? zone : fixedZone(abbreviation, offset));
  }
  if (abbreviation === '') return timeFromWall(scanned, zone);

  // The abbreviation may be that of the other season, and a time without a year is of about now.
  const near = scanned.year === 0 ? Date.now() / 1000 : seconds - zone.at(seconds).offset;
  for (const distance of [0, -0.5, 0.5, -1, 1]) {
    const state = zone.at(Math.floor(near + distance * HALF_A_YEAR));
    if (state.abbreviation === abbreviation) return timeAt(seconds - state.offset, nanosecond, zone);
  }
  // Go shows GMT+3 as three hours ahead, but reads the clock as UTC.
  const hours = abbreviation.startsWith('GMT') ? Number(abbreviation.slice(3)) : 0;
  return timeAt(seconds, nanosecond, fixedZone(abbreviation, hours * 3600));
}

/** A time without a year is of this year, or of the last if it would be over a week ahead. */
function inRecentYear(time: Time): Time {
  const now = BigInt(Date.now()) * 1_000_000n;
  const wall = { ...wallTimeOf(time), year: new Date().getFullYear() };
  const thisYear = timeFromWall(wall, time.zone);
  if (thisYear.nanos <= now + A_WEEK) return thisYear;
  return timeFromWall({ ...wallTimeOf(thisYear), year: wall.year - 1 }, time.zone);
}
