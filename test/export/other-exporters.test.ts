import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { ZipkinExporter } from '@opentelemetry/exporter-zipkin';
import { InMemoryLogRecordExporter } from '@opentelemetry/sdk-logs';
import { AggregationTemporality, DataPointType, InMemoryMetricExporter } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter } from '@opentelemetry/sdk-trace';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromOtlpJson } from '../../src/model/otlp-json/index.ts';
import { makeProject } from '../support/app.ts';
import { counter, log, point, setUp, span } from './support.ts';

const event = {
  time: 1_700_000_000_000_700_000n,
  name: 'retry',
  attributes: new Map(),
  droppedAttributesCount: 0,
};
const failed = {
  statusCode: 2,
  statusMessage: 'no',
  parentSpanId: '00f067aa0ba902b7',
  flags: 0x301,
  events: [event],
};

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return server;
}

test("zipkin sends what upstream's exporter sends", async () => {
  const bodies = [];
  const server = await listen(async (request, response) => {
    bodies.push(await json(request));
    response.writeHead(202).end();
  });
  const url = `http://127.0.0.1:${server.address().port}/api/v2/spans`;
  const { open, wrap } = setUp();
  const records = [
    span('plain', {}, { kind: 1 }),
    span('rich', { n: 1.5, ok: true, list: ['a', 'b'] }, { ...failed, droppedLinksCount: 2 }),
  ];
  for (const destination of [
    open({ type: 'zipkin', url, timeout: 20_000, batch: {} }),
    wrap(new ZipkinExporter({ url })),
  ]) {
    destination.send(records);
    await destination.flush();
  }
  expect(bodies[0]).toHaveLength(2);
  expect(bodies[0]).toEqual(bodies[1]);
});

test('file writes a line of OTLP/JSON for each batch, and empties the file once unless it appends', () => {
  const folder = makeProject({ 'new.jsonl': 'old\n', 'kept.jsonl': 'old\n' });
  const { open, exporters } = setUp();
  const settings = (name, append) => ({ type: 'file', path: path.join(folder, name), append, batch: {} });
  open(settings('new.jsonl', false)).send([span('one')]);
  exporters.flushSync();
  open(settings('new.jsonl', false), 'logs').send([log('two')]);
  open(settings('kept.jsonl', true)).send([span('three')]);
  exporters.flushSync();
  const linesOf = (name) => readFileSync(path.join(folder, name), 'utf8').trimEnd().split('\n');
  expect(linesOf('new.jsonl').map((line) => fromOtlpJson(line).records)).toEqual([
    [span('one')],
    [log('two')],
  ]);
  expect(linesOf('kept.jsonl')).toEqual(['old', expect.stringContaining('three')]);
});

test('a file that cannot be written is reported and counted', () => {
  const { open, exporters, lines, stats } = setUp();
  open({ type: 'file', path: makeProject(), append: true, batch: {} }).send([span('one')]);
  exporters.flushSync();
  expect(lines).toEqual([expect.stringMatching(/cannot be written \(EISDIR.*Lost at exit: 1 span\./)]);
  expect(stats().lost).toEqual({ exit: 1 });
});

test('prometheus collects for each scrape, adds up deltas, and reports a port that is taken', async () => {
  const taken = await listen(() => {});
  const settings = { type: 'prometheus', host: '127.0.0.1', port: taken.address().port, batch: {} };
  const blocked = setUp();
  blocked.open(settings, 'metrics');
  await vi.waitFor(
    () => expect(blocked.lines.join()).toMatch(/EADDRINUSE.*OTEL_EXPORTER_PROMETHEUS_PORT/),
    20_000,
  );
  await once(taken.close(), 'close');

  const collectMetrics = async () =>
    destination.send([counter('orders', [point(2, { a: 'b' })], 1), counter('total', [point(7)])]);
  const destination = setUp({ collectMetrics }).open(settings, 'metrics');
  const scrape = async () => (await fetch(`http://127.0.0.1:${settings.port}/metrics`)).text();
  await vi.waitFor(scrape, 20_000);
  const text = await scrape();
  expect(text).toMatch(/^orders_total\{a="b",otel_scope_name="tests".*\} 4$/m);
  expect(text).toMatch(/^total_total\{.*\} 7$/m);
  expect(text).toContain('target_info{service_name="shop"} 1');
});

test("upstream's exporters get upstream's shapes", async () => {
  const { wrap } = setUp();
  const [spans, logs] = [new InMemorySpanExporter(), new InMemoryLogRecordExporter()];
  const metrics = new InMemoryMetricExporter(AggregationTemporality.CUMULATIVE);
  for (const [signal, exporter, record] of [
    ['traces', spans, span('one', { k: 1 }, failed)],
    ['logs', logs, log(new Map([['a', 1]]))],
    ['metrics', metrics, counter('three', [point(3)], 1)],
  ]) {
    const destination = wrap(exporter, signal);
    destination.send([record]);
    await destination.flush();
  }
  expect(spans.getFinishedSpans()).toMatchObject([
    {
      kind: 1,
      duration: [0, 1_500_000],
      attributes: { k: 1 },
      status: { code: 2, message: 'no' },
      parentSpanContext: { spanId: failed.parentSpanId, traceFlags: 1, isRemote: true },
      events: [{ name: 'retry', time: [1_700_000_000, 700_000] }],
      resource: { attributes: { 'service.name': 'shop' } },
      instrumentationScope: { name: 'tests', version: '1.0' },
    },
  ]);
  expect(logs.getFinishedLogRecords()).toMatchObject([
    { body: { a: 1 }, severityNumber: 9, spanContext: undefined },
  ]);
  expect(metrics.getMetrics()[0].scopeMetrics[0].metrics).toMatchObject([
    {
      dataPointType: DataPointType.SUM,
      aggregationTemporality: AggregationTemporality.DELTA,
      dataPoints: [{ value: 3 }],
    },
  ]);
});

test("a user's exporter gets one batch at a time outside the request's context, and its failures are counted", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  let busy = false;
  const answers = [
    (done) => done({ code: 1, error: new Error('no room') }),
    () => JSON.parse('{'),
    () => Promise.reject(new Error('async')),
  ];
  const exporter = {
    export(batch, done) {
      seen.push([batch.length, busy, storage.getStore()]);
      if (answers.length > 0) return answers.shift()(done);
      busy = true;
      return void setImmediate(() => ((busy = false), done({ code: 0 }), done({ code: 0 })));
    },
    shutdown: () => Promise.reject(new Error('stuck')),
  };
  const { wrap, stats, lines } = setUp();
  const destination = wrap(exporter, 'traces', { maxBatchItems: 1000 });
  storage.run('request', () => destination.send(Array.from({ length: 10_000 }, () => span('one'))));
  await destination.shutdown();
  expect(seen).toEqual(Array(10).fill([1000, false, undefined]));
  expect(stats()).toMatchObject({ delivered: 7000, lost: { exporter_failed: 3000 } });
  expect(lines).toEqual([
    expect.stringContaining('it failed (no room)'),
    expect.stringContaining('failed in shutdown(): stuck'),
  ]);
});

test('prometheus leaves out the scope and the target when told to', async () => {
  const placeholder = await listen(() => {});
  const { port } = placeholder.address();
  await once(placeholder.close(), 'close');
  const settings = {
    type: 'prometheus',
    host: '127.0.0.1',
    port,
    batch: {},
    withoutScopeInfo: true,
    withoutTargetInfo: true,
  };
  setUp()
    .open(settings, 'metrics')
    .send([counter('orders')]);
  const text = await vi.waitFor(async () => (await fetch(`http://127.0.0.1:${port}/metrics`)).text(), 20_000);
  expect(text.split('\n').filter((line) => /^\w/.test(line))).toEqual(['orders_total 1']);
});
