import type { RetrySettings } from '../../config/exporter-settings.ts';
import type { Failure } from '../transport/connection.ts';

const DEFAULTS = { initialInterval: 1000, maxInterval: 10_000, maxElapsed: 300_000 };
const HURRIED_INTERVAL = 100;
const GROWTH = 1.5;
/** A server that names a longer wait is asked again after this. */
const LONGEST_THROTTLE = 300_000;

/** When one destination may next be tried. Times are those of `performance.now()`. */
export class BackOff {
  readonly #settings: RetrySettings;
  #failures = 0;
  #notBefore = 0;
  #throttledUntil = 0;

  constructor(settings: RetrySettings = {}) {
    this.#settings = settings;
  }

  /** From a failure to the next success. */
  get failing(): boolean {
    return this.#failures > 0;
  }

  get resumeAt(): number {
    return Math.max(this.#notBefore, this.#throttledUntil);
  }

  get paused(): boolean {
    return this.resumeAt > performance.now();
  }

  /** Whether a batch that was first tried at `since` gets another attempt. A `maxElapsed` of 0 is no limit. */
  allowsRetry(since: number): boolean {
    const { enabled = true, maxElapsed = DEFAULTS.maxElapsed } = this.#settings;
    return enabled && (maxElapsed === 0 || this.resumeAt - since <= maxElapsed);
  }

  fail({ retryAfter }: Failure, hurried: boolean): void {
    if (this.#settings.enabled === false) return;
    const now = performance.now();
    if (retryAfter)
      this.#throttledUntil = Math.max(this.#throttledUntil, now + Math.min(retryAfter, LONGEST_THROTTLE));
    // Requests that were in flight together fail together, and count once.
    if (this.#notBefore > now) return;
    const { initialInterval = DEFAULTS.initialInterval, maxInterval = DEFAULTS.maxInterval } = this.#settings;
    const first = hurried ? Math.min(HURRIED_INTERVAL, initialInterval) : initialInterval;
    const interval = Math.min(first * GROWTH ** this.#failures++, maxInterval);
    this.#notBefore = now + interval * (0.5 + Math.random());
  }

  succeed(): void {
    this.#failures = 0;
    this.#notBefore = 0;
  }

  /** Ends our own wait and starts its growth afresh. A wait that the server asked for stands. */
  skip(): void {
    this.#failures = Math.min(this.#failures, 1);
    this.#notBefore = 0;
  }
}
