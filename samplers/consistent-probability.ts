import type { Sampler } from '@opentelemetry/sdk-trace';
import { checkRange } from './check.ts';
import { decideWith } from './threshold.ts';

/**
 * Samples a share of traces, and writes its threshold as `ot=th:` so that backends can weight counts.
 * A trace that one such sampler keeps is kept by every other with the same rate or more.
 */
export function consistentProbabilitySampler(rate: number): Sampler {
  checkRange('The rate', rate, 0, 1);
  return { shouldSample: decideWith(rate), toString: () => `ConsistentProbability{${rate}}` };
}
