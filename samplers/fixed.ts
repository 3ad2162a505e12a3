import type { Sampler, SamplingResult } from '@opentelemetry/sdk-trace';

// The numbers of `SamplingDecision`, so that the default sampler loads no SDK package.
export const DROP: SamplingResult = Object.freeze({ decision: 0 });
export const SAMPLE: SamplingResult = Object.freeze({ decision: 2 });

export function alwaysOnSampler(): Sampler {
  return { shouldSample: () => SAMPLE, toString: () => 'AlwaysOnSampler' };
}

export function alwaysOffSampler(): Sampler {
  return { shouldSample: () => DROP, toString: () => 'AlwaysOffSampler' };
}
