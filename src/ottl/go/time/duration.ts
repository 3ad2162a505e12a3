const SECOND = 1_000_000_000n;
const UNITS = new Map([
  ['ns', 1n],
  ['us', 1_000n],
  ['\u00b5s', 1_000n],
  ['\u03bcs', 1_000n],
  ['ms', 1_000_000n],
  ['s', SECOND],
  ['m', 60n * SECOND],
  ['h', 3600n * SECOND],
]);
const LIMIT = 2n ** 63n;
const TERM = /(\d*)(?:\.(\d*))?([^\d.]*)/y;

/** Go's `time.ParseDuration`: nanoseconds, or `undefined` if the text is malformed or out of range. */
export function parseDuration(text: string): bigint | undefined {
  const negative = text.startsWith('-');
  const terms = negative || text.startsWith('+') ? text.slice(1) : text;
  if (terms === '0') return 0n;
  let total = 0n;
  TERM.lastIndex = 0;
  do {
    const [, whole = '', fraction = '', unitName = ''] = TERM.exec(terms)!;
    const unit = UNITS.get(unitName);
    if (unit === undefined || whole + fraction === '' || Number(whole) > 1e19) return undefined;
    total += BigInt(whole) * unit + fractionOf(fraction, unit);
    if (total > (negative ? LIMIT : LIMIT - 1n)) return undefined;
  } while (TERM.lastIndex < terms.length);
  return negative ? -total : total;
}

/** Go reads as many digits as fit an int64, and scales them as doubles. */
function fractionOf(allDigits: string, unit: bigint): bigint {
  let digits = allDigits.slice(0, 40);
  while (BigInt(digits) > LIMIT) digits = digits.slice(0, -1);
  return BigInt(Math.trunc(Number(digits) * (Number(unit) / Number(`1e${digits.length}`))));
}

/** As Go prints a duration: `1h30m0s`, `1.5ms`. */
export function formatDuration(nanos: bigint): string {
  if (nanos < 0n) return `-${formatDuration(-nanos)}`;
  if (nanos === 0n) return '0s';
  if (nanos < 1_000n) return `${nanos}ns`;
  if (nanos < 1_000_000n) return `${decimal(nanos, 3)}\u00b5s`;
  if (nanos < SECOND) return `${decimal(nanos, 6)}ms`;
  const minutes = nanos / (60n * SECOND);
  const seconds = `${decimal(nanos % (60n * SECOND), 9)}s`;
  if (minutes === 0n) return seconds;
  return `${minutes >= 60n ? `${minutes / 60n}h` : ''}${minutes % 60n}m${seconds}`;
}

function decimal(value: bigint, places: number): string {
  const digits = String(value).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, '');
}
