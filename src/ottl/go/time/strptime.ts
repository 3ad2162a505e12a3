// The Collector turns a strptime format into a Go layout, so words such as `Jan` and `PM` are fields in it too.
import { OttlError } from '../../runtime/errors.ts';
import type { Time } from '../../runtime/values.ts';
import { compileLayoutFormatter } from './format.ts';
import { ENGLISH_NAMES, localizedNames } from './names.ts';
import { compileParser, type TimeParser } from './parse.ts';

/** The layout for writing, then the one for reading if that is more lenient. */
export const DIRECTIVES: Record<string, [writing: string, reading?: string]> = {
  Y: ['2006'],
  y: ['06'],
  m: ['01', '1'],
  o: ['_1', '1'],
  q: ['1'],
  b: ['Jan'],
  h: ['Jan'],
  B: ['January'],
  d: ['02', '2'],
  e: ['_2', '2'],
  g: ['2'],
  a: ['Mon'],
  A: ['Monday'],
  H: ['15'],
  I: ['03', '3'],
  l: ['3'],
  p: ['PM'],
  P: ['pm'],
  M: ['04', '4'],
  S: ['05', '5'],
  L: ['999'],
  f: ['999999'],
  s: ['999999999'],
  Z: ['MST'],
  z: ['Z0700'],
  i: ['-07'],
  j: ['-07:00'],
  k: ['-07:00:00'],
  w: ['-070000'],
  D: ['01/02/2006', '1/2/2006'],
  x: ['01/02/2006', '1/2/2006'],
  F: ['2006-01-02', '2006-1-2'],
  T: ['15:04:05', '15:4:5'],
  X: ['15:04:05', '15:4:5'],
  r: ['03:04:05 pm', '3:4:5 pm'],
  R: ['15:04', '15:4'],
  c: ['Mon Jan 02 15:04:05 2006', 'Mon Jan 2 15:4:5 2006'],
  n: ['\n'],
  t: ['\t'],
  '%': ['%'],
};

function toLayout(format: string, purpose: 'writing' | 'reading'): string {
  if (format === '') throw new OttlError('the time format is empty');
  if (/\d/.test(format))
    throw new OttlError('a time format cannot contain digits; use directives such as %Y');
  const fraction = /[^.,](%[Lfs])/.exec(format);
  if (fraction) throw new OttlError(`${fraction[1]} is a fraction of a second, and must follow "." or ","`);
  return format.replace(/%([^\n])/gu, (directive, letter: string) => {
    const layouts = DIRECTIVES[letter];
    if (!layouts) throw new OttlError(`unknown directive ${JSON.stringify(directive)} in the time format`);
    return purpose === 'reading' ? layouts.at(-1)! : layouts[0];
  });
}

export function compileStrptimeFormatter(format: string): (time: Time) => string {
  return compileLayoutFormatter(toLayout(format, 'writing'));
}

export function compileStrptimeParser(format: string, locale?: string): TimeParser {
  const layout = toLayout(format, 'reading');
  const withShortYear = format.replace(/%./g, (directive) =>
    /[Dx]/.test(directive) ? '%m/%d/%y' : directive,
  );
  const layouts = withShortYear === format ? [layout] : [layout, toLayout(withShortYear, 'reading')];
  const names = locale === undefined ? ENGLISH_NAMES : localizedNames(locale);
  return compileParser(layouts, { names, lenient: true }, format);
}
