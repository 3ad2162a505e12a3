import { httpUrl } from './endpoint.ts';
import { integer, listOf, milliseconds, oneOf, text, timeout, variable } from './types.ts';

const QUEUE_DEFAULT = 'bounded by bytes alone';

export const exportVariables = {
  OTEL_TRACES_EXPORTER: variable(
    listOf(oneOf('otlp', 'console', 'zipkin', 'none')),
    ['otlp'],
    'Where spans go.',
  ),
  OTEL_LOGS_EXPORTER: variable(
    listOf(oneOf('otlp', 'console', 'none')),
    ['otlp'],
    'Where logs go. With `none`, log lines still get their ids.',
  ),
  OTEL_METRICS_EXPORTER: variable(
    listOf(oneOf('otlp', 'console', 'prometheus', 'none')),
    ['otlp'],
    'Where metrics go.',
  ),
  OTEL_EXPORTER_ZIPKIN_ENDPOINT: variable(
    httpUrl,
    'http://localhost:9411/api/v2/spans',
    'The Zipkin collector.',
  ),
  OTEL_EXPORTER_ZIPKIN_TIMEOUT: variable(timeout, 10_000, 'For one request to Zipkin.'),
  OTEL_EXPORTER_PROMETHEUS_HOST: variable(text, 'localhost', 'Where `/metrics` listens.'),
  OTEL_EXPORTER_PROMETHEUS_PORT: variable(integer(0, 65_535), 9464, 'Its port.'),
  OTEL_BSP_SCHEDULE_DELAY: variable(milliseconds(), 5000, 'The longest that a span waits for its batch.'),
  OTEL_BSP_EXPORT_TIMEOUT: variable(timeout, 30_000, 'Caps the timeout of one request of spans.'),
  OTEL_BSP_MAX_QUEUE_SIZE: variable(integer(1), undefined, 'Spans that may wait.', QUEUE_DEFAULT),
  OTEL_BSP_MAX_EXPORT_BATCH_SIZE: variable(
    integer(1),
    undefined,
    'Spans in one request.',
    '512 KiB or 8192 records',
  ),
  OTEL_BLRP_SCHEDULE_DELAY: variable(milliseconds(), 1000, 'The longest that a log waits for its batch.'),
  OTEL_BLRP_EXPORT_TIMEOUT: variable(timeout, 30_000, 'Caps the timeout of one request of logs.'),
  OTEL_BLRP_MAX_QUEUE_SIZE: variable(integer(1), undefined, 'Logs that may wait.', QUEUE_DEFAULT),
  OTEL_BLRP_MAX_EXPORT_BATCH_SIZE: variable(
    integer(1),
    undefined,
    'Logs in one request.',
    '512 KiB or 8192 records',
  ),
  OTEL_METRIC_EXPORT_INTERVAL: variable(milliseconds(1), 60_000, 'Between two collections of metrics.'),
  OTEL_METRIC_EXPORT_TIMEOUT: variable(timeout, 30_000, 'Caps one collection, and one request of metrics.'),
  OTEL_METRICS_EXEMPLAR_FILTER: variable(
    oneOf('always_on', 'always_off', 'trace_based'),
    'trace_based',
    'Which measurements may become exemplars.',
  ),
  OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: variable(
    oneOf('cumulative', 'delta', 'lowmemory'),
    'cumulative',
    'The temporality of metrics sent over OTLP.',
  ),
  OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION: variable(
    oneOf('explicit_bucket_histogram', 'base2_exponential_bucket_histogram'),
    'explicit_bucket_histogram',
    'How histograms are aggregated.',
  ),
  OTEL_NODE_EXIT_TIMEOUT: variable(
    milliseconds(),
    2000,
    'The longest that the last flush may delay the exit.',
  ),
  OTEL_NODE_SPOOL_DIR: variable(text, undefined, 'Turns the [disk spool](reliability.md) on.'),
};
