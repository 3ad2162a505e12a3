export { adaptiveSampler, type AdaptiveOptions } from './adaptive.ts';
export { consistentProbabilitySampler } from './consistent-probability.ts';
export { alwaysOffSampler, alwaysOnSampler } from './fixed.ts';
export { parentBasedSampler, type ParentCases } from './parent-based.ts';
export { rateLimitingSampler, type RateLimitingOptions } from './rate-limiting.ts';
export { rulesSampler, type SamplingRule, type SpanStart } from './rules.ts';
