import type { NodeSDK } from '@opentelemetry/sdk-node';
import { expect, expectTypeOf, test } from 'vitest';
import { withRules } from '../../src/sdk-node/index.ts';
import { observe } from '../support/observe.ts';

const PIPELINE = `processors:
  transform:
    trace_statements: ['delete_key(span.attributes, "secret")']
    log_statements: ['delete_key(log.attributes, "secret")']
    metric_statements: ['delete_key(datapoint.attributes, "secret")']
  resource:
    attributes: [{ key: owner, action: delete }]
  filter:
    metrics: { metric: ['name == "noise"'] }
`;

const app = (options: string, ending: string, rules: string = '{}') => `
const { NodeSDK } = require('@opentelemetry/sdk-node');
const { trace, logs, metrics, propagation, context } = require('@opentelemetry/api');
const { BatchSpanProcessor } = require('@opentelemetry/sdk-trace');
const { BatchLogRecordProcessor } = require('@opentelemetry/sdk-logs');
const { PeriodicExportingMetricReader } = require('@opentelemetry/sdk-metrics');
const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-proto');
const { OTLPLogExporter } = require('@opentelemetry/exporter-logs-otlp-proto');
const { OTLPMetricExporter } = require('@opentelemetry/exporter-metrics-otlp-proto');
const { withSpan, stats } = require('@org/otel');
const reader = () => new PeriodicExportingMetricReader({ exporter: new OTLPMetricExporter() });
const slow = { detect: () => ({ attributes: { owner: 'hidden', zone: new Promise((resolve) => setTimeout(resolve, 50, 'z1')) } }) };
const sdk = new NodeSDK(require('@org/otel/sdk-node').withRules({ serviceName: 'shop', resourceDetectors: [slow], ${options} }, ${rules}));
sdk.start();
const attributes = { secret: 'hidden', kept: 1 };
const log = (body) => logs.getLogger('app').emit({ body, attributes });
withSpan('order', { attributes }, () => withSpan('noise', () => withSpan('query', () => (log('kept'), log('noise')))));
withSpan('health', () => withSpan('ping', () => log('of health')));
for (const name of ['orders', 'noise']) metrics.getMeter('app').createCounter(name).add(1, attributes);
${ending}`;

const setting = {
  nodeArgs: [],
  files: { 'rules.yaml': PIPELINE },
  env: {
    OTEL_NODE_DROP_SPANS: 'span.name == "noise"',
    OTEL_NODE_DROP_LOGS: 'log.body == "noise"',
    OTEL_NODE_DROP_TRACES: 'span.name == "health"',
    OTEL_NODE_PIPELINE_FILE: 'rules.yaml',
  },
};
const OWN = `spanProcessors: [new BatchSpanProcessor({ exporter: new OTLPTraceExporter() })],
  logRecordProcessors: [new BatchLogRecordProcessor({ exporter: new OTLPLogExporter() })], metricReaders: [reader()]`;

test.each([
  ['its own processors and reader, at shutdown', OWN, 'sdk.shutdown()'],
  ['its own processors and reader, when the loop empties', OWN, ''],
  ['a traceExporter alone', 'traceExporter: new OTLPTraceExporter()', 'sdk.shutdown()'],
  ['every signal left out', '', ''],
])('a NodeSDK exports only what passes the rules: %s', async (_name, options, ending) => {
  const seen = await observe({ ...setting, source: app(options, ending) });
  expect(seen.stderr).toBe('');
  expect(seen.spans.map(({ name }) => name)).toEqual(['query', 'order']);
  expect(seen.span('query').parentSpanId).toBe(seen.span('order').spanId);
  expect(seen.logs).toMatchObject([{ body: 'kept', spanId: seen.span('query').spanId }]);
  expect(seen.metrics.map(({ name }) => name)).toEqual(['orders']);
  for (const { attributes } of [seen.span('order'), seen.logs[0], seen.metrics[0].points[0]])
    expect(attributes).toEqual({ kept: 1 });
  for (const { resource } of [...seen.spans, ...seen.logs, ...seen.metrics])
    expect([resource['service.name'], resource.zone, resource.owner]).toEqual(['shop', 'z1', undefined]);
});

test("our propagators, guards and last flush work, and rules in code apply beside the environment's", async () => {
  const ending = `
withSpan('request', () => {
  const headers = {};
  propagation.inject(context.active(), headers);
  console.log(JSON.stringify(Object.keys(headers)));
  setTimeout(() => {
    withSpan('late', () => {});
    trace.getTracer('app').startSpan('open');
    console.log(JSON.stringify(stats().traces.dropped));
    process.exit(4);
  }, 1200);
});`;
  const seen = await observe({
    ...setting,
    source: app('metricReaders: []', ending, `{ dropSpans: 'span.name == "query"' }`),
    env: { ...setting.env, OTEL_PROPAGATORS: 'jaeger', OTEL_NODE_CONTEXT_GRACE: '1' },
    code: 4,
  });
  expect(seen.printed()).toEqual([['uber-trace-id'], { OTEL_NODE_DROP_SPANS: 2, OTEL_NODE_DROP_TRACES: 2 }]);
  expect(seen.spans.map(({ name }) => name)).toEqual(['order', 'request', 'late', 'open']);
  expect(seen.span('late')).toMatchObject({
    parentSpanId: '',
    links: [{ spanId: seen.span('request').spanId }],
  });
});

test('a flush lets nothing out of a trace that a rule has yet to judge', async () => {
  const ending = `withSpan('health', async () => (withSpan('early', () => {}), await require('@org/otel').flush(), console.log(stats().traces.delivered)));`;
  const seen = await observe({ ...setting, source: app('', ending) });
  expect([seen.printed(), seen.spans.map(({ name }) => name)]).toEqual([[2], ['query', 'order']]);
});

test("with two readers, the pipeline file's own exporter gets each metric once", async () => {
  const file = `receivers: { otlp: }
exporters: { otlphttp: { endpoint: "\${env:OTEL_EXPORTER_OTLP_ENDPOINT}" } }
service: { pipelines: { metrics: { receivers: [otlp], exporters: [otlphttp] } } }`;
  const { metrics } = await observe({
    nodeArgs: [],
    files: { 'own.yaml': file },
    source: app('metricReaders: [reader(), reader()]', 'sdk.shutdown()', `{ pipelineFile: 'own.yaml' }`),
  });
  expect(metrics.filter(({ name }) => name === 'orders')).toHaveLength(3);
});

test('a pipeline file that does not load stops all export', async () => {
  const seen = await observe({
    ...setting,
    files: { 'rules.yaml': 'processors: { nope: }' },
    source: app(OWN, 'sdk.shutdown()'),
  });
  expect(seen.stderr).toContain('rules.yaml:1:');
  expect([seen.spans, seen.logs, seen.metrics]).toEqual([[], [], []]);
});

test('rules in code are refused beside the preload, which would export without them', async () => {
  const { stderr } = await observe({ source: app('', '', `{ dropSpans: 'true' }`), code: 1 });
  expect(stderr).toContain('exports without the rules given to withRules()');
});

test('options that would get around a rule are refused', () => {
  expect(() => withRules({ metricReader: {} })).toThrow('takes metricReaders');
  expect(() => withRules({ contextManager: {} as never })).toThrow('its own contextManager');
  expect(() => withRules({ traceExporter: {} as never, spanProcessors: [] })).toThrow('one of the two');
  expect(() => withRules({}, { dropSpan: 'true' } as never)).toThrow(/no rule "dropSpan".*dropSpans/);
  type Options = NonNullable<ConstructorParameters<typeof NodeSDK>[0]>;
  expectTypeOf<ReturnType<typeof withRules<Omit<Options, 'contextManager'>>>>().toExtend<Options>();
  expectTypeOf(() => withRules({ instrumentations: [] })).returns.toExtend<Options>();
});
