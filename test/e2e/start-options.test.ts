import { expect, test } from 'vitest';
import { codeBlocks } from '../support/doc-examples.ts';
import { observe } from '../support/observe.ts';

const OWN_PRELOAD = ['--require', './telemetry.cjs'];

test('the example in the docs passes options to an instrumentation', async () => {
  const run = await observe({
    files: { 'telemetry.cjs': codeBlocks('docs/configuration.md', 'js')[0] },
    nodeArgs: OWN_PRELOAD,
    source: `
      const server = require('node:http').createServer((_, response) => response.end()).listen(0, '127.0.0.1', async () => {
        await fetch('http://127.0.0.1:' + server.address().port, { headers: { 'x-tenant': 'acme' } });
        require('node:dns').lookup('localhost', () => server.close().closeAllConnections());
      });`,
  });
  expect(run.spans.filter((span) => span.kind === 2)).toMatchObject([
    { attributes: { 'http.request.header.x-tenant': ['acme'] }, resource: { 'service.name': 'orders' } },
  ]);
  expect(run.named('dns.lookup')).toEqual([]);
});

test.each(['sdk-trace-base', 'sdk-trace'])(
  'samplers, processors and exporters of %s plug in, behind the rules',
  async (sdk) => {
    const run = await observe({
      nodeArgs: [],
      env: { OTEL_NODE_DROP_SPANS: 'name == "secret"', OTEL_NODE_DROP_LOGS: 'body == "secret"' },
      source: `
      const { start, withSpan, flush } = require('@org/otel');
      const { logs, metrics } = require('@opentelemetry/api');
      const sdk = require('@opentelemetry/${sdk}');
      const { InMemoryLogRecordExporter } = require('@opentelemetry/sdk-logs');
      const { InMemoryMetricExporter, createAllowListAttributesProcessor } = require('@opentelemetry/sdk-metrics');
      const [direct, batched, logged, measured] = [new sdk.InMemorySpanExporter(), new sdk.InMemorySpanExporter(), new InMemoryLogRecordExporter(), new InMemoryMetricExporter(1)];
      const idle = { forceFlush: async () => {}, shutdown: async () => {} };
      const never = new sdk.AlwaysOffSampler(), always = new sdk.TraceIdRatioBasedSampler(1);
      start({
        sampler: { shouldSample: (...given) => (given[2] === 'unsampled' ? never : always).shouldSample(...given) },
        spanProcessors: [
          { ...idle, onStart(span) { span.attributes.seen = span.attributes.given + 1; }, onEnd(span) { delete span.attributes.given; } },
          { ...idle, onStart() { throw new Error('faulty'); }, onEnd() {} },
          new sdk.BatchSpanProcessor(${sdk === 'sdk-trace' ? '{ exporter: batched }' : 'batched'}),
        ],
        logRecordProcessors: [{ ...idle, onEmit: (log) => log.setAttribute('added', true).setBody(log.body + '!') }],
        spanExporters: [direct], logRecordExporters: [logged], metricExporters: [measured],
        views: [{ instrumentName: 'orders', attributesProcessors: [createAllowListAttributesProcessor(['kept'])] }],
      });
      for (const name of ['kept', 'secret', 'unsampled']) withSpan(name, { attributes: { given: 1 } }, () => {});
      for (const body of ['kept', 'secret']) logs.getLogger('app').emit({ body });
      metrics.getMeter('app').createCounter('orders').add(2, { kept: 1, user: 'x' });
      flush().then(() => console.log(JSON.stringify({
        spans: [direct, batched].map((exporter) => exporter.getFinishedSpans().map((span) => [span.name, span.attributes])),
        logs: logged.getFinishedLogRecords().map((log) => log.body),
        metric: measured.getMetrics()[0].scopeMetrics.find(({ scope }) => scope.name === 'app').metrics[0].dataPoints[0].value,
      })));`,
    });
    expect(run.printed()).toEqual([
      { spans: [[['kept', { seen: 2 }]], [['kept', { seen: 2 }]]], logs: ['kept!'], metric: 2 },
    ]);
    expect(run.spans.map((span) => [span.name, span.attributes])).toEqual([['kept', { seen: 2 }]]);
    expect(run.logs).toMatchObject([{ body: 'kept!', attributes: { added: true } }]);
    expect(run.metrics.findLast((metric) => metric.name === 'orders')!.points[0].attributes).toEqual({
      kept: 1,
    });
    expect(run.stderr.match(/onStart threw: faulty/g)).toHaveLength(1);
  },
);

test('options after the preload are named as ignored, and shutdown() is final', async () => {
  const run = await observe({
    source: `
      const { start, withSpan, shutdown, stats } = require('@org/otel');
      start(); start({ serviceName: 'late' });
      withSpan('before', () => {});
      Promise.all([shutdown(), shutdown()]).then(() => { withSpan('after', () => {}); console.log(JSON.stringify(stats().traces)); });`,
  });
  expect(run.stderr.match(/has started already/g)).toHaveLength(1);
  expect(run.spans.map((span) => span.name)).toEqual(['before']);
  const [{ created, delivered, lost }] = run.printed();
  expect([created, delivered, Object.values(lost)]).toEqual([2, 1, [1]]);
});

test('the self-metrics say what stats() says', async () => {
  const run = await observe({
    env: { OTEL_NODE_DROP_SPANS: 'name == "noise"' },
    source: `
      const { withSpan, flush } = require('@org/otel');
      for (const name of ['kept', 'noise', 'noise']) withSpan(name, () => {});
      flush();`,
  });
  const points = (name) => run.metrics.findLast((metric) => metric.name === `otel.sdk.${name}`)!.points;
  expect(points('span.ended')).toMatchObject([{ value: 3 }]);
  expect(points('exporter.span.exported')).toMatchObject([{ value: 1 }]);
  expect(points('processor.span.dropped')).toMatchObject([
    { value: 2, attributes: { 'otel.component.name': 'OTEL_NODE_DROP_SPANS' } },
  ]);
  expect(points('processor.span.queue.size')).toMatchObject([{ value: 0 }]);
});

test('OTEL_LOG_LEVEL=debug writes to stderr alone', async () => {
  const run = await observe({ source: `require('express')`, env: { OTEL_LOG_LEVEL: 'debug' } });
  expect(run.stdout).toBe('');
  expect(run.stderr).toMatch(/debug: .*instrumentation-express/);
});
