import type { Sampler } from '@opentelemetry/sdk-trace';
import { checkRange } from './check.ts';
import { DROP, SAMPLE } from './fixed.ts';
import { parentState, withoutThreshold } from './threshold.ts';

export interface RateLimitingOptions {
  /** How many traces may pass at once after a quiet spell. A second's worth by default, and at least 1. */
  burst?: number;
  /** A monotonic clock, in milliseconds. */
  now?: () => number;
}

/** Samples at most `tracesPerSecond`, which may be a fraction. */
export function rateLimitingSampler(tracesPerSecond: number, options: RateLimitingOptions = {}): Sampler {
  checkRange('The number of traces a second', tracesPerSecond, 0);
  const { burst = Math.max(1, tracesPerSecond), now = () => performance.now() } = options;
  checkRange('burst', burst, 1);
  let credit = tracesPerSecond === 0 ? 0 : burst;
  let lastTime = now();
  return {
    shouldSample(context) {
      const time = now();
      credit += (Math.max(0, time - lastTime) * tracesPerSecond) / 1000;
      lastTime = time;
      if (credit < 1) return withoutThreshold(DROP, parentState(context));
      // Capping whole credits only keeps the fraction earned since the last one, and so the rate.
      credit = (credit >= burst + 1 ? burst : credit) - 1;
      return withoutThreshold(SAMPLE, parentState(context));
    },
    toString: () => `RateLimiting{${tracesPerSecond}}`,
  };
}
