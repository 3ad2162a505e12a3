import { listOf, oneOf, text, variable } from './types.ts';

export const interopVariables = {
  OTEL_TRACES_SAMPLER: variable(
    oneOf(
      'always_on',
      'always_off',
      'traceidratio',
      'parentbased_always_on',
      'parentbased_always_off',
      'parentbased_traceidratio',
    ),
    'parentbased_always_on',
    'The [sampler](sampling.md).',
  ),
  OTEL_TRACES_SAMPLER_ARG: variable(text, undefined, "The sampler's argument."),
  OTEL_PROPAGATORS: variable(
    listOf(oneOf('tracecontext', 'baggage', 'b3', 'b3multi', 'none')),
    ['tracecontext', 'baggage'],
    'The [header formats](propagation.md).',
  ),
};
