// Named zones, from the time zone data inside Node.
import { OttlError } from '../../runtime/errors.ts';
import { UTC, type Zone } from '../../runtime/values.ts';
import { abbreviate } from './abbreviations.ts';
import { SECONDS_PER_DAY } from './calendar.ts';
import { type NamedZone, type ZoneState } from './zone.ts';

const MAX_REMEMBERED = 1024;
const MAX_DATE_SECONDS = 8.64e12;
const SEASONS_OF_1970 = [new Date('1970-01-15'), new Date('1970-07-15')];
const ZONE_NAME = /^[A-Z][\w+-]*(?:\/[A-Z][\w+-]*){0,2}$/;
/** Intl accepts more three-letter names than the tz database has, such as PST and IST. */
const THREE_LETTER_ZONES = new Set('CET EET EST GMT HST MET MST PRC ROC ROK UCT WET'.split(' '));
// Where Intl's names and the tz database's part ways.
const ABBREVIATED_BY_NUMBER = /\/(?:Apia|Casey|Colombo|Minsk|Troll)$/;
const ON_BRITISH_TIME = /\/(?:Guernsey|Isle_of_Man|Jersey)$/;

function remember<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    if (results.size >= MAX_REMEMBERED) results.clear();
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

function nameReader(
  timeZone: string | undefined,
  timeZoneName: 'long' | 'longOffset',
): (date: Date) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (date) => {
    format ??= new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName });
    return format.formatToParts(date).find(({ type }) => type === 'timeZoneName')!.value;
  };
}

/** Intl takes microseconds to answer, so it is asked once for each day, and every second only on a day of change. */
function makeZone(
  name: string,
  offsetAt: (date: Date) => number,
  longNameAt: (date: Date) => string,
): NamedZone {
  const atSecond = remember((unixSeconds: number): ZoneState => {
    const date = new Date(1000 * Math.max(-MAX_DATE_SECONDS, Math.min(MAX_DATE_SECONDS, unixSeconds)));
    const offset = offsetAt(date);
    let abbreviation: string | undefined;
    return {
      offset,
      get abbreviation(): string {
        // Intl names no zone before 1970, so such a time takes the name that its offset had then.
        const named =
          date.getTime() < 0 ? SEASONS_OF_1970.find((season) => offsetAt(season) === offset) : date;
        abbreviation ??= abbreviate(longNameAt(named ?? date), offset);
        return name === 'MET' ? abbreviation.replace('C', 'M') : abbreviation;
      },
    };
  });
  const allDay = remember((day: number): ZoneState | undefined => {
    const first = atSecond(day * SECONDS_PER_DAY);
    return first.offset === atSecond((day + 1) * SECONDS_PER_DAY).offset ? first : undefined;
  });
  return {
    name,
    at: (unixSeconds) => allDay(Math.floor(unixSeconds / SECONDS_PER_DAY)) ?? atSecond(unixSeconds),
  };
}

function parseOffset(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d+/g) ?? []).map(Number);
  const magnitude = hours * 3600 + minutes * 60 + seconds;
  return text.includes('+') || magnitude === 0 ? magnitude : -magnitude;
}

/** The process's own zone. `Date` knows its offset without the cost of loading Intl. */
export const LOCAL: Zone = makeZone(
  'Local',
  (date) => 0 - Math.round(date.getTimezoneOffset() * 60),
  nameReader(undefined, 'long'),
);

function longNameReader(name: string, canonical: string): (date: Date) => string {
  if (canonical === 'UTC' && name.includes('GMT')) return () => 'Greenwich Mean Time';
  if (ABBREVIATED_BY_NUMBER.test(name)) return () => '';
  return nameReader(ON_BRITISH_TIME.test(name) ? 'Europe/London' : name, 'long');
}

const findNamedZone = remember((name: string): Zone | undefined => {
  if (!ZONE_NAME.test(name) || (name.length === 3 && !THREE_LETTER_ZONES.has(name))) return undefined;
  let canonical: string;
  try {
    canonical = new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
  if (canonical !== name && canonical.toLowerCase() === name.toLowerCase()) return undefined;
  const readOffset = nameReader(name, 'longOffset');
  return makeZone(name, (date) => parseOffset(readOffset(date)), longNameReader(name, canonical));
});

/** Go's `time.LoadLocation`, with `undefined` for an unknown name. */
export function findZone(name: string): Zone | undefined {
  if (name === '' || name === 'UTC') return UTC;
  return name === 'Local' ? LOCAL : findNamedZone(name);
}

/** The zone for times that name none: the location given, else UTC if the layout ends in Z, else the process's. */
export function defaultZone(location: string | undefined, layout: string): Zone {
  if (!location) return layout.endsWith('Z') ? UTC : LOCAL;
  const zone = findZone(location);
  if (!zone)
    throw new OttlError(`unknown time zone ${JSON.stringify(location)}; use a name such as "Europe/Paris"`);
  return zone;
}
