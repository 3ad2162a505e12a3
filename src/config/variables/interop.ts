import { listOf, oneOf, text, variable, type ValueType, type Variable } from './types.ts';

const ROOT_SAMPLERS = [
  'always_on',
  'always_off',
  'traceidratio',
  'consistent_probability',
  'ratelimiting',
  'adaptive',
  'rules',
] as const;

export type RootSamplerName = (typeof ROOT_SAMPLERS)[number];
export type ParentCase = 'always_on' | 'always_off' | 'root';

const hosts: ValueType<readonly string[]> = {
  ...listOf(text),
  expected: 'a list of hosts or `*.domain`, or `none`',
};

const logKeys: ValueType<{ traceId?: string; spanId?: string; traceFlags?: string }> = {
  expected: 'up to three names',
  parse(value) {
    const names = value.split(',').map((name) => name.trim());
    const defaults = ['trace_id', 'span_id', 'trace_flags'];
    const [traceId, spanId, traceFlags] = defaults.map((name, index) => names[index] || name);
    if (names.length > 3 || new Set([traceId, spanId, traceFlags]).size < 3) {
      throw new Error('expected up to three different names: for the trace id, the span id and the flags');
    }
    return { traceId, spanId, traceFlags };
  },
};

function parentCase(parent: string): Variable<ParentCase | undefined> {
  const description = `What a \`parentbased_\` sampler does under ${parent}. \`root\` decides as for a new trace.`;
  return variable(oneOf('always_on', 'always_off', 'root'), undefined, description, 'as the parent');
}

export const interopVariables = {
  OTEL_TRACES_SAMPLER: variable(
    oneOf(...ROOT_SAMPLERS, ...ROOT_SAMPLERS.map((name) => `parentbased_${name}` as const)),
    'parentbased_always_on',
    'The [sampler](sampling.md).',
  ),
  OTEL_TRACES_SAMPLER_ARG: variable(text, undefined, "The sampler's argument."),
  OTEL_NODE_SAMPLER_REMOTE_PARENT_SAMPLED: parentCase('a sampled parent from another process'),
  OTEL_NODE_SAMPLER_REMOTE_PARENT_NOT_SAMPLED: parentCase('an unsampled parent from another process'),
  OTEL_NODE_SAMPLER_LOCAL_PARENT_SAMPLED: parentCase('a sampled parent in this process'),
  OTEL_NODE_SAMPLER_LOCAL_PARENT_NOT_SAMPLED: parentCase('an unsampled parent in this process'),
  OTEL_PROPAGATORS: variable(
    listOf(oneOf('tracecontext', 'baggage', 'b3', 'b3multi', 'jaeger', 'xray', 'none')),
    ['tracecontext', 'baggage'],
    'The [header formats](propagation.md).',
  ),
  OTEL_NODE_TRACE_HOSTS: variable(
    hosts,
    undefined,
    'The only hosts that get trace headers, and baggage unless that has its own list.',
    'all',
  ),
  OTEL_NODE_BAGGAGE_HOSTS: variable(hosts, undefined, 'The only hosts that get baggage.', 'as trace headers'),
  OTEL_NODE_BAGGAGE_KEYS: variable(
    listOf(text),
    undefined,
    'Baggage entries to copy onto spans and logs. A key that ends in `*` is a prefix.',
  ),
  OTEL_NODE_ENV_CARRIER: variable(
    oneOf('read', 'write', 'both', 'none'),
    'read',
    'Whether to read `TRACEPARENT` from the environment, and to write it for child processes.',
  ),
  OTEL_NODE_LOG_KEYS: variable(
    logKeys,
    undefined,
    'The [pino](pino.md) fields for the trace id, span id and flags.',
    '`trace_id,span_id,trace_flags`',
  ),
};
