/**
 * Thresholds and randomness are 56-bit numbers. Written as 14 lower-case hex digits they compare as strings,
 * so that a decision needs no arithmetic: an item is kept if its randomness is at least the threshold.
 */
export type Hex56 = string;

const DIGITS = 14;
const SCALE = 2n ** 56n;

export const KEEP_ALL: Hex56 = '0'.repeat(DIGITS);
export const HIGHEST: Hex56 = 'f'.repeat(DIGITS);
/** Above all randomness. */
export const KEEP_NONE = 'g';
export const MIN_PROBABILITY = 2 ** -56;

export function toHex56(value: bigint): Hex56 {
  return value.toString(16).padStart(DIGITS, '0');
}

export function parseThreshold(text: string): Hex56 | undefined {
  return /^[\da-f]{1,14}$/i.test(text) ? text.toLowerCase().padEnd(DIGITS, '0') : undefined;
}

export function formatThreshold(threshold: Hex56): string {
  return threshold.replace(/0+$/, '') || '0';
}

export function isRandomness(text: string): boolean {
  return /^[\da-f]{14}$/i.test(text);
}

export function probabilityOf(threshold: Hex56): number {
  return Number(SCALE - BigInt(`0x${threshold}`)) / Number(SCALE);
}

/** `precision` counts the digits after any leading run of `0` or `f`. Undefined if out of range. */
export function thresholdOf(probability: number, precision: number): Hex56 | undefined {
  if (!(probability >= MIN_PROBABILITY && probability <= 1)) return undefined;
  if (probability === 1) return KEEP_ALL;
  let leading = 0;
  for (let rest = Math.min(probability, 1 - probability); rest < 1 / 16; rest *= 16) leading++;
  const exact = SCALE - BigInt(Math.round(probability * Number(SCALE)));
  const unit = 16n ** BigInt(Math.max(0, DIGITS - precision - leading));
  return toHex56(((exact + unit / 2n) / unit) * unit);
}
