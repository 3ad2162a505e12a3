/** The value is 0.digits × 10^point. Zero has no digits. */
interface Decimal {
  digits: string;
  point: number;
}

export type FloatStyle = 'e' | 'f' | 'g' | 'b' | 'x';

export function hasSignBit(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** Go's `strconv.FormatFloat`. Without a precision, the fewest digits that read back the same. */
export function formatFloat(value: number, style: FloatStyle, precision?: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? '+Inf' : '-Inf';
  return (hasSignBit(value) ? '-' : '') + STYLES[style](Math.abs(value), precision);
}

const STYLES: Record<FloatStyle, (magnitude: number, precision: number | undefined) => string> = {
  e(magnitude, precision) {
    if (precision === undefined) return scientific(shortest(magnitude), 0);
    return scientific(round(exact(magnitude), precision + 1), precision);
  },
  f(magnitude, precision) {
    if (precision === undefined) return positional(shortest(magnitude), 0);
    const decimal = exact(magnitude);
    return positional(round(decimal, decimal.point + precision), precision);
  },
  g: (magnitude, precision) => general(magnitude, precision, precision === undefined ? 6 : precision || 1),
  b(magnitude) {
    const { mantissa, exponent } = binaryParts(magnitude);
    return `${mantissa}p${signed(exponent, 1)}`;
  },
  x: hexadecimal,
};

function general(magnitude: number, precision: number | undefined, exponentLimit: number): string {
  const decimal = precision === undefined ? shortest(magnitude) : round(exact(magnitude), exponentLimit);
  const exponent = decimal.point - 1;
  return exponent < -4 || exponent >= exponentLimit ? scientific(decimal, 0) : positional(decimal, 0);
}

function signed(exponent: number, minimumDigits: number): string {
  return (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(minimumDigits, '0');
}

function withFraction(whole: string, fraction: string, minimumDigits: number): string {
  const padded = fraction.padEnd(minimumDigits, '0');
  return padded === '' ? whole : `${whole}.${padded}`;
}

function scientific({ digits, point }: Decimal, decimals: number): string {
  return `${withFraction(digits[0] ?? '0', digits.slice(1), decimals)}e${signed(point - 1, 2)}`;
}

function positional({ digits, point }: Decimal, decimals: number): string {
  if (point <= 0) return withFraction('0', '0'.repeat(-point) + digits, decimals);
  return withFraction(digits.slice(0, point).padEnd(point, '0'), digits.slice(point), decimals);
}

function decimalOf(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return end === 0 ? { digits: '', point: 1 } : { digits: digits.slice(0, end), point };
}

function shortest(magnitude: number): Decimal {
  const [mantissa = '', exponent] = magnitude.toExponential().split('e');
  return decimalOf(mantissa.replace('.', ''), Number(exponent) + 1);
}

function binaryParts(magnitude: number): { mantissa: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(magnitude).buffer)[0]!;
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits);
  return { mantissa: biased === 0 ? fraction : fraction | (1n << 52n), exponent: Math.max(biased, 1) - 1075 };
}

function exact(magnitude: number): Decimal {
  const { mantissa, exponent } = binaryParts(magnitude);
  const digits = String(exponent >= 0 ? mantissa << BigInt(exponent) : mantissa * 5n ** BigInt(-exponent));
  return decimalOf(digits, digits.length + Math.min(exponent, 0));
}

/** A tie goes to the even digit, where `toFixed` would go up. */
function round(decimal: Decimal, count: number): Decimal {
  const { digits, point } = decimal;
  if (count >= digits.length) return decimal;
  if (count < 0) return decimalOf('', 0);
  const kept = BigInt(digits.slice(0, count));
  const rest = digits.slice(count);
  const rounded = String(rest > '5' || (rest === '5' && kept % 2n === 1n) ? kept + 1n : kept);
  return decimalOf(rounded, point + rounded.length - count);
}

function hexadecimal(magnitude: number, precision: number | undefined): string {
  if (magnitude === 0) return `0x${withFraction('0', '', precision ?? 0)}p+00`;
  let { mantissa, exponent } = binaryParts(magnitude);
  for (; mantissa < 1n << 52n; exponent--) mantissa <<= 1n;
  if (precision !== undefined && precision < 13) {
    const dropped = BigInt(52 - 4 * precision);
    const isOdd = (mantissa >> dropped) & 1n;
    mantissa = ((mantissa + (1n << (dropped - 1n)) - 1n + isOdd) >> dropped) << dropped;
    if (mantissa >> 53n) [mantissa, exponent] = [mantissa >> 1n, exponent + 1];
  }
  const fraction = mantissa.toString(16).slice(1).replace(/0+$/, '');
  return `0x${withFraction('1', fraction, precision ?? 0)}p${signed(exponent + 52, 2)}`;
}
