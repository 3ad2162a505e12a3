// The proleptic Gregorian calendar, over a far wider range than `Date` has.

export const NANOS_PER_SECOND = 1_000_000_000n;
export const SECONDS_PER_DAY = 86_400;
/** Go's zero time: the start of the year 1. */
export const ZERO_TIME_NANOS = -62_135_596_800n * NANOS_PER_SECOND;
const DAYS_PER_ERA = 146_097;
/** Years are counted from March, so that a leap day comes last. */
const DAYS_FROM_MARCH_0000_TO_EPOCH = 719_468;

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** What a calendar and a clock on the wall show. January is 1. */
export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  nanosecond: number;
}

export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value >= 0n ? value / divisor : (value - divisor + 1n) / divisor;
}

/** A day past the end of its month runs on into the next. */
export function daysFromEpoch(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(marchYear / 4) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return 365 * marchYear + leapDays + dayOfYear - DAYS_FROM_MARCH_0000_TO_EPOCH;
}

export function dateOf(days: number): Pick<WallTime, 'year' | 'month' | 'day'> {
  let year = Math.floor(((days + DAYS_FROM_MARCH_0000_TO_EPOCH + 2) * 400) / DAYS_PER_ERA);
  if (daysFromEpoch(year, 3, 1) > days) year--;
  const dayOfYear = days - daysFromEpoch(year, 3, 1);
  const monthsFromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const month = ((monthsFromMarch + 2) % 12) + 1;
  const day = dayOfYear - Math.floor((153 * monthsFromMarch + 2) / 5) + 1;
  return { year: month <= 2 ? year + 1 : year, month, day };
}

export function daysInMonth(year: number, month: number): number {
  return month === 12 ? 31 : daysFromEpoch(year, month + 1, 1) - daysFromEpoch(year, month, 1);
}

/** Sunday is 0. */
export function weekdayOf({ year, month, day }: WallTime): number {
  return ((daysFromEpoch(year, month, day) % 7) + 11) % 7;
}

/** Seconds since the epoch, were the clock in UTC. */
export function wallSeconds({ year, month, day, hour, minute, second }: WallTime): number {
  return daysFromEpoch(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second;
}
