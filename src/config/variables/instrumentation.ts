import { boolean, listOf, oneOf, text, variable } from './types.ts';

export const instrumentationVariables = {
  OTEL_NODE_ENABLED_INSTRUMENTATIONS: variable(
    listOf(text),
    undefined,
    'Only these [instrumentations](instrumentation.md), by short name: `http,express`.',
    'all but `fs` and `host-metrics`',
  ),
  OTEL_NODE_DISABLED_INSTRUMENTATIONS: variable(listOf(text), [], 'Not these instrumentations.'),
  OTEL_NODE_USE_UPSTREAM: variable(
    listOf(oneOf('tracer', 'http', 'pino', 'metrics')),
    [],
    "Runs upstream's code in place of [our faster one](performance.md).",
  ),
  OTEL_NODE_EXPERIMENTAL_SDK_METRICS: variable(boolean, true, 'Exports `stats()` as `otel.sdk.*` metrics.'),
  OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS: variable(
    listOf(text),
    undefined,
    'The methods that server and `fetch` spans do not report as `_OTHER`.',
    'the standard ones',
  ),
  OTEL_INSTRUMENTATION_GENAI_CAPTURE_MESSAGE_CONTENT: variable(
    boolean,
    false,
    'Read by the OpenAI instrumentation.',
  ),
  OTEL_SEMCONV_STABILITY_OPT_IN: variable(
    listOf(text),
    [],
    'Read by the instrumentations that are changing conventions.',
  ),
};
