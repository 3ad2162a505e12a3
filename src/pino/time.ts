import type { HrTime } from '@opentelemetry/api';

const ISO_TIME = /^"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)"$/;

/** Reads the text of pino's `timestamp` function. A line is sent as it is written, so the fallback is now. */
export function timeOf(text: string): HrTime {
  const value = text.slice(text.indexOf(':') + 1);
  const number = Number(value);
  if (number >= 1e11 && number < 1e14) return fromMillis(number);
  const now = Date.now();
  // Whole seconds would sort a line before its span, or after it.
  if (number >= 1e8 && number < 1e11)
    return fromMillis(Math.abs(number * 1000 - now) <= 1000 ? now : number * 1000);
  const match = ISO_TIME.exec(value);
  const millis = match ? Date.parse(match[1]! + match[3]!) : NaN;
  return Number.isNaN(millis) ? fromMillis(now) : [millis / 1000, Number((match![2] ?? '').padEnd(9, '0'))];
}

function fromMillis(millis: number): HrTime {
  return [Math.floor(millis / 1000), Math.floor((millis % 1000) * 1e6)];
}
