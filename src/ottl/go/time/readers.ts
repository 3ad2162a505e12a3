import type { LayoutElement } from './layout.ts';
import type { TimeNames } from './names.ts';
import type { TimeScanner } from './scanner.ts';

export type Reader = (scanner: TimeScanner) => boolean;

export interface Dialect {
  names: TimeNames;
  /** As strptime: space may come before a number, and `Z0700` takes an offset of any shape. */
  lenient: boolean;
}

const SPACE = /\s+/y;
const SHORT_YEAR = /[-+\d]\d/y;
const ANY_OFFSET = /([-+])(\d\d)(?::?(\d\d))?/y;
const ABBREVIATION =
  /ChST|MeST|GMT(?:[-+]0*(?:2[0-3]|1?\d)(?!\d))?|[-+]0*(?:2[0-3]|1?\d)(?!\d)|(?:WITA|[A-Z]{3,4}T|[A-Z]{3})(?![A-Z])/y;

const within = (value: number, least: number, most: number): boolean => value >= least && value <= most;

export function readerOf(
  element: LayoutElement,
  nextField: LayoutElement | undefined,
  dialect: Dialect,
): Reader {
  const { kind, text } = element;
  if (kind === 'literal') return literalReader(text);
  if (kind === 'fraction') {
    return text.endsWith('0')
      ? (time) => time.readFraction(text.length - 1)
      : (time) => time.readFraction() || true;
  }
  const read = kind === 'offset' ? offsetReader(text, dialect) : fieldReader(text, nextField, dialect.names);
  if (!dialect.lenient || !/\d/.test(text)) return read;
  return (time) => {
    if (time.digitAt(0) < 0) time.take(SPACE);
    return read(time);
  };
}

/** A run of spaces matches any run of spaces, or the end of the text. */
function literalReader(text: string): Reader {
  if (!text.includes(' ')) return (time) => time.accept(text);
  const pieces = text.match(/ +|[^ ]+/g)!;
  return (time) => pieces.every((piece) => (piece[0] === ' ' ? skipSpaces(time) : time.accept(piece)));
}

function skipSpaces(time: TimeScanner): boolean {
  const start = time.position;
  while (time.text[time.position] === ' ') time.position++;
  return time.position > start || start === time.text.length;
}

function offsetReader(shape: string, { lenient }: Dialect): Reader {
  const exact = new RegExp(`([-+])${shape.slice(1).replace(/\d\d/g, '(\\d\\d)')}`, 'y');
  const pattern = lenient && shape === 'Z0700' ? ANY_OFFSET : exact;
  const allowsZ = shape.startsWith('Z');
  return (time) => {
    if (allowsZ && time.accept('Z')) return (time.isUtc = true);
    const match = time.take(pattern);
    if (!match) return false;
    const [hours, minutes, seconds] = [Number(match[2]), Number(match[3] ?? 0), Number(match[4] ?? 0)];
    const magnitude = hours * 3600 + minutes * 60 + seconds;
    time.offset = match[1] === '-' ? 0 - magnitude : magnitude;
    return hours <= 24 && minutes <= 60 && seconds <= 60;
  };
}

function fieldReader(field: string, nextField: LayoutElement | undefined, names: TimeNames): Reader {
  const fewest = field.startsWith('0') ? field.length : 1;
  switch (field) {
    case '2006':
      return (time) => (time.year = time.readNumber(4, 4)) >= 0;
    case '06':
      return readShortYear;
    case 'January':
    case 'Jan':
      return (time) => (time.month = time.readName(names[field]) + 1) > 0;
    case '01':
    case '1':
      return (time) => within((time.month = time.readNumber(fewest, 2)), 1, 12);
    case 'Monday':
    case 'Mon':
      return (time) => time.readName(names[field]) >= 0;
    case '02':
    case '2':
    case '_2':
      return (time) => {
        if (field === '_2') time.accept(' ');
        return (time.day = time.readNumber(fewest, 2)) >= 0;
      };
    case '002':
    case '__2':
      return (time) => {
        if (field === '__2' && time.accept(' ')) time.accept(' ');
        return (time.dayOfYear = time.readNumber(fewest, 3)) >= 0;
      };
    case '15':
      return (time) => within((time.hour = time.readNumber(1, 2)), 0, 23);
    case '03':
    case '3':
      return (time) => within((time.hour = time.readNumber(fewest, 2)), 0, 12);
    case '04':
    case '4':
      return (time) => within((time.minute = time.readNumber(fewest, 2)), 0, 59);
    case '05':
    case '5':
      return (time) => {
        if (!within((time.second = time.readNumber(fewest, 2)), 0, 59)) return false;
        // Seconds may have a fraction that the layout does not mention.
        if (nextField?.kind !== 'fraction') time.readFraction();
        return true;
      };
    case 'MST':
      return readAbbreviation;
    default:
      return halfOfDayReader(field === 'PM' ? ['AM', 'PM'] : ['am', 'pm'], names.PM);
  }
}

function readShortYear(time: TimeScanner): boolean {
  const year = Number(time.take(SHORT_YEAR)?.[0]);
  time.year = year + (year >= 69 ? 1900 : 2000);
  return !Number.isNaN(year);
}

function readAbbreviation(time: TimeScanner): boolean {
  if (time.accept('UTC')) return (time.isUtc = true);
  time.abbreviation = time.take(ABBREVIATION)?.[0] ?? '';
  return time.abbreviation !== '';
}

function halfOfDayReader(english: string[], localized: string[] | undefined): Reader {
  if (localized) return (time) => (time.halfOfDay = time.readName(localized)) >= 0;
  return (time) => (time.halfOfDay = english.findIndex((name) => time.accept(name))) >= 0;
}
