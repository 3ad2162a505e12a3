import type { TimeInput } from '@opentelemetry/api';
import { monotonicNow } from '../context/monotonic.ts';
import { nanosFromHrTime, nanosFromMillis } from '../model/time.ts';

const MAX_DRIFT_MS = 5;
/** Reading the wall clock for every span would cost as much as the rest of its timing. */
const CHECK_EVERY_MS = 1;
/** Receivers read a time as a signed 64-bit count of nanoseconds. */
const TIME_LIMIT = 2n ** 63n;
const wallNow = Date.now;

/** The wall time at which the monotonic clock read zero. A span keeps one, so its duration ignores clock changes. */
export class Clock {
  readonly originMillis: number;
  readonly #originNanos: bigint;

  constructor(originMillis: number) {
    this.originMillis = originMillis;
    this.#originNanos = nanosFromMillis(originMillis);
  }

  nanosAt(monotonic: number): bigint {
    return this.#originNanos + BigInt(Math.round(monotonic * 1e6));
  }

  /** A time that OTLP cannot hold, such as nanoseconds given as milliseconds, counts as not given. */
  nanosOf(time: TimeInput | undefined, monotonic: number): bigint {
    if (time === undefined) return this.nanosAt(monotonic);
    const nanos = this.#convert(time, monotonic);
    return nanos !== undefined && nanos >= 0n && nanos < TIME_LIMIT ? nanos : this.nanosAt(monotonic);
  }

  /** As in the API, a number no larger than `performance.now()` is a reading of it. */
  #convert(time: TimeInput, monotonic: number): bigint | undefined {
    if (Array.isArray(time))
      return Number.isFinite(time[0]) && Number.isFinite(time[1]) ? nanosFromHrTime(time) : undefined;
    const millis = time instanceof Date ? time.getTime() : time;
    if (!Number.isFinite(millis) || Math.abs(millis) > Number.MAX_SAFE_INTEGER) return undefined;
    return millis === time && millis <= monotonic ? this.nanosAt(millis) : nanosFromMillis(millis);
  }
}

let current = new Clock(performance.timeOrigin);
const lastCheck = { at: -Infinity };

/** Follows the wall clock when it is set, or after a suspended machine or a frozen function resumes. */
export function clockAt(monotonic: number): Clock {
  if (monotonic - lastCheck.at < CHECK_EVERY_MS) return current;
  lastCheck.at = monotonic;
  const origin = wallNow() - monotonic;
  if (Math.abs(origin - current.originMillis) > MAX_DRIFT_MS) {
    // Read again: a pause between the two readings looks like drift.
    const confirmed = wallNow() - monotonicNow();
    if (Math.abs(confirmed - current.originMillis) > MAX_DRIFT_MS) current = new Clock(confirmed + 0.5);
  }
  return current;
}

export function nowNanos(): bigint {
  const monotonic = monotonicNow();
  return clockAt(monotonic).nanosAt(monotonic);
}
