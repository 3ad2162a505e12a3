const MILLISECONDS_IN: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  μs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
};
const PART = /(\d+(?:\.\d*)?|\.\d+)(ns|us|µs|μs|ms|s|m|h)/gy;
const LONGEST = 2 ** 63 / 1e6;

/** Reads a Go duration such as `1m30s` as milliseconds. */
export function parseDuration(text: string): number | undefined {
  const unsigned = text.replace(/^[+-]/, '');
  if (unsigned === '0') return 0;
  let total = 0;
  let length = 0;
  for (const [part, amount, unit] of unsigned.matchAll(PART)) {
    total += Number(amount) * MILLISECONDS_IN[unit!]!;
    length += part.length;
  }
  if (length === 0 || length < unsigned.length || total > LONGEST) return undefined;
  return text.startsWith('-') ? -total : total;
}
