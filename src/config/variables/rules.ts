import { text, variable } from './types.ts';

export const ruleVariables = {
  OTEL_NODE_DROP_SPANS: variable(text, undefined, 'An [OTTL](ottl.md) span condition; a match is dropped.'),
  OTEL_NODE_DROP_LOGS: variable(text, undefined, 'An OTTL log condition; a match is dropped.'),
  OTEL_NODE_DROP_TRACES: variable(
    text,
    undefined,
    "An OTTL span condition; a match drops this process's whole part of that trace.",
  ),
  OTEL_NODE_PIPELINE_FILE: variable(
    text,
    undefined,
    'A Collector-style [pipeline](pipeline.md), YAML or JSON.',
  ),
};
