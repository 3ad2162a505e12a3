import { SpanStatusCode } from '@opentelemetry/api';
import type { Sampler, SpanProcessor } from '@opentelemetry/sdk-trace';
import { checkRange } from './check.ts';
import { decideWith } from './threshold.ts';

export interface AdaptiveOptions {
  /** The target is multiplied by this while the service is in trouble. 4 by default. */
  boost?: number;
  /** Trouble is more than this share of sampled requests failing or being slow. 0.05 by default. */
  troubleRatio?: number;
  /** A request is slow from this many milliseconds. 1000 by default. */
  slowAfter?: number;
  /** A monotonic clock, in milliseconds. */
  now?: () => number;
}

const WINDOW_MS = 1000;
/** What remains after a window of the traffic estimate, and of the counts of good and bad requests. */
const TRAFFIC_MEMORY = 0.5;
const HEALTH_MEMORY = 0.9;
/** One failure alone is no trouble. */
const LEAST_BAD_REQUESTS = 1.5;
/** Within a window, the probability is lowered each time that traffic passes the estimate by this factor. */
const SURGE_STEP = 1.25;

/**
 * Aims at `tracesPerSecond` by moving a consistent probability, so counts can still be weighted. It hears of
 * errors and latency as a span processor: in another SDK, list it among those too.
 */
export function adaptiveSampler(
  tracesPerSecond: number,
  options: AdaptiveOptions = {},
): Sampler & SpanProcessor {
  const { boost = 4, troubleRatio = 0.05, slowAfter = 1000, now = () => performance.now() } = options;
  checkRange('The number of traces a second', tracesPerSecond, 0);
  checkRange('boost', boost, 1);
  checkRange('troubleRatio', troubleRatio, 0, 1);
  checkRange('slowAfter', slowAfter, 0);

  let windowStart = now();
  let arrivals = 0;
  let traffic: number | undefined;
  let ended = 0;
  let bad = 0;
  let target = tracesPerSecond;
  let surgeAt = 0;
  let decide = decideWith(0);

  function aim(expected: number): void {
    decide = decideWith(target === 0 ? 0 : target / expected);
    surgeAt = Math.max(expected * SURGE_STEP, 1);
  }

  function advance(): void {
    const windows = Math.floor((now() - windowStart) / WINDOW_MS);
    if (windows < 1) return;
    windowStart += windows * WINDOW_MS;
    const smoothed =
      traffic === undefined ? arrivals : traffic * TRAFFIC_MEMORY + arrivals * (1 - TRAFFIC_MEMORY);
    // A sharp rise is believed at once, so that a surge is paid for in one window only.
    traffic =
      (arrivals > smoothed * 1.5 && arrivals > 20 ? arrivals : smoothed) * TRAFFIC_MEMORY ** (windows - 1);
    arrivals = 0;
    ended *= HEALTH_MEMORY ** windows;
    bad *= HEALTH_MEMORY ** windows;
    target = tracesPerSecond * (bad >= LEAST_BAD_REQUESTS && bad > ended * troubleRatio ? boost : 1);
    aim(traffic);
  }

  aim(0);
  return {
    shouldSample(context, traceId) {
      advance();
      if (++arrivals > surgeAt) aim(arrivals);
      return decide(context, traceId);
    },
    onEnding(span) {
      if (span.parentSpanContext && !span.parentSpanContext.isRemote) return;
      advance();
      const [seconds, nanoseconds] = span.duration;
      ended++;
      if (span.status.code === SpanStatusCode.ERROR || seconds * 1e3 + nanoseconds / 1e6 >= slowAfter) bad++;
    },
    onStart() {},
    onEnd() {},
    forceFlush: () => Promise.resolve(),
    shutdown: () => Promise.resolve(),
    toString: () => `Adaptive{${tracesPerSecond}}`,
  };
}
