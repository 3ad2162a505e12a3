import { OttlError } from '../../runtime/errors.ts';
import { MONTHS, WEEKDAYS } from './calendar.ts';

/** By layout element, in lower case. */
export type TimeNames = Record<'January' | 'Jan' | 'Monday' | 'Mon', string[]> & { PM?: string[] };

const lower = (names: string[], length?: number): string[] =>
  names.map((name) => name.slice(0, length).toLowerCase());

export const ENGLISH_NAMES: TimeNames = {
  January: lower(MONTHS),
  Jan: lower(MONTHS, 3),
  Monday: lower(WEEKDAYS),
  Mon: lower(WEEKDAYS, 3),
};

/** From the locale data inside Node. Names take the form that they have within a date. */
export function localizedNames(locale: string): TimeNames {
  if (!isKnownLocale(locale)) {
    throw new OttlError(
      `unknown locale ${JSON.stringify(locale)}; use a language tag such as "fr" or "pt-BR"`,
    );
  }
  const namesOf = (type: string, dates: number[], options: Intl.DateTimeFormatOptions): string[] => {
    const formatOf = (fields: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat(locale, { ...fields, timeZone: 'UTC', calendar: 'gregory' });
    const inDate = formatOf(options);
    return dates.map((date) => {
      const name = inDate.formatToParts(date).find((part) => part.type === type)?.value ?? '';
      // Some languages write a month in a date as a number, and its name only on its own.
      return (/^\d+$/.test(name) ? formatOf({ month: options.month }).format(date) : name).toLowerCase();
    });
  };
  const months = MONTHS.map((_, month) => Date.UTC(2023, month, 1));
  // The year 2023 began on a Sunday.
  const weekdays = WEEKDAYS.map((_, day) => Date.UTC(2023, 0, day + 1));
  const halves = namesOf(
    'dayPeriod',
    [3, 15].map((hour) => hour * 3_600_000),
    { hour: 'numeric', hour12: true },
  );
  return {
    January: namesOf('month', months, { month: 'long', day: 'numeric' }),
    Jan: namesOf('month', months, { month: 'short', day: 'numeric' }),
    Monday: namesOf('weekday', weekdays, { weekday: 'long', month: 'long', day: 'numeric' }),
    Mon: namesOf('weekday', weekdays, { weekday: 'short', month: 'long', day: 'numeric' }),
    PM: halves.map((name) => name.replace(/\s/g, '')),
  };
}

function isKnownLocale(locale: string): boolean {
  try {
    const { baseName, region } = new Intl.Locale(locale);
    const isKnownRegion = !region || new Intl.DisplayNames('en', { type: 'region' }).of(region) !== region;
    return baseName === locale && isKnownRegion && Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}
