type SecondsAndNanos = [seconds: number, nanoseconds: number];

const NANOS_PER_SECOND = 1_000_000_000n;

export function nanosFromHrTime([seconds, nanoseconds]: Readonly<SecondsAndNanos>): bigint {
  if (!Number.isFinite(seconds + nanoseconds)) return 0n;
  return BigInt(Math.trunc(seconds)) * NANOS_PER_SECOND + BigInt(Math.trunc(nanoseconds));
}

export function hrTimeFromNanos(nanos: bigint): SecondsAndNanos {
  return [Number(nanos / NANOS_PER_SECOND), Number(nanos % NANOS_PER_SECOND)];
}

export function nanosFromMillis(millis: number): bigint {
  if (!Number.isFinite(millis)) return 0n;
  const whole = Math.trunc(millis);
  return BigInt(whole) * 1_000_000n + BigInt(Math.round((millis - whole) * 1e6));
}
