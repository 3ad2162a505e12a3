import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startCollector } from '../reference/collector.ts';
import { makeProject, root, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { startPostgres } from './servers/postgres.ts';
import { listenersOn } from './servers/process.ts';
import { startRabbitMq } from './servers/rabbitmq.ts';
import { startRedis } from './servers/redis.ts';

const [SERVER, CLIENT, PRODUCER, CONSUMER] = [2, 3, 4, 5];
const servers = {};

beforeAll(async () => {
  servers.REDIS_URL = await startRedis();
  servers.DATABASE_URL = await startPostgres();
  servers.AMQP_URL = await startRabbitMq();
});
afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));

/** An example's files, as they are or with their imports turned into `require` calls. */
function exampleProject(name, type) {
  const folder = join(root, 'examples', name);
  const convert = (source) =>
    type === 'module' ? source : source.replace(/^import (.+) from (.+);$/gm, 'const $1 = require($2);');
  const files = readdirSync(folder).map((file) => [file, convert(readFileSync(join(folder, file), 'utf8'))]);
  return makeProject({ ...Object.fromEntries(files), 'package.json': JSON.stringify({ type }) });
}

/** Apps export to the real Collector, and the receiver shows what that took in. */
async function setUp(folder) {
  const receiver = await startReceiver({ protocol: 'http/protobuf' });
  const pipeline = { receivers: ['otlp'], exporters: ['otlp_http'] };
  const collector = await startCollector({
    config: {
      exporters: { otlp_http: { endpoint: receiver.url } },
      service: { pipelines: { traces: pipeline, logs: pipeline, metrics: pipeline } },
    },
  });
  onTestFinished(() => collector.stop());
  const env = {
    ...Object.fromEntries(Object.entries(servers).map(([name, { url }]) => [name, url])),
    PORT: '0',
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.grpcEndpoint,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
    OTEL_NODE_BAGGAGE_KEYS: 'tenant',
    OTEL_NODE_EXIT_TIMEOUT: '30000',
  };
  const start = (name, more) =>
    startApp({ folder, entry: `${name}.js`, env: { ...env, ...more, OTEL_SERVICE_NAME: name } });
  return { receiver, start };
}

async function expectCleanStop(app) {
  app.child.kill('SIGTERM');
  expect(await app.exited).toMatchObject({ code: 0, stderr: '' });
}

test('the servers listen on loopback alone', () => {
  const ports = Object.values(servers).flatMap((server) => server.ports);
  expect(ports.map((port) => [...new Set(listenersOn(port))])).toEqual(Array(5).fill(['loopback']));
});

describe.each(['commonjs', 'module'])('%s', (type) => {
  test('one trace crosses HTTP, PostgreSQL, RabbitMQ, a worker and Redis', async () => {
    const { receiver, start } = await setUp(exampleProject('rabbitmq', type));
    const [api, worker] = [start('api'), start('worker')];
    const [url] = await api.waitFor(/http:\S+/);
    const response = await fetch(`${url}/tenants/acme/orders`, {
      method: 'POST',
      headers: { connection: 'close' },
    });
    expect(response.status).toBe(202);
    const line = JSON.parse((await worker.waitFor(/.*"shipped".*/))[0]);
    await Promise.all([api, worker].map(expectCleanStop));

    const inTrace = () => receiver.spans.filter((span) => span.traceId === line.trace_id);
    await receiver.waitFor(() =>
      [SERVER, CONSUMER].every((kind) => inTrace().some((span) => span.kind === kind)),
    );
    const spans = inTrace();
    const ofKind = (kind) => spans.filter((span) => span.kind === kind);
    const pathTo = (span) => {
      const parent = spans.find(({ spanId }) => spanId === span.parentSpanId);
      const step = span.kind >= SERVER ? [`${span.resource['service.name']}: ${span.name}`] : [];
      return parent ? [...pathTo(parent), ...step] : step;
    };
    const query = (system, text) =>
      ofKind(CLIENT).find(
        ({ attributes }) =>
          attributes['db.system.name'] === system && attributes['db.query.text']?.startsWith(text),
      );

    const request = 'api: POST /tenants/:tenant/orders';
    expect(pathTo(query('postgresql', 'INSERT'))).toEqual([request, expect.stringContaining('INSERT')]);
    expect(pathTo(query('redis', 'set'))).toEqual([
      request,
      'api: send orders',
      'worker: process orders',
      'worker: set',
    ]);
    expect([SERVER, PRODUCER, CONSUMER].map((kind) => ofKind(kind).length)).toEqual([1, 1, 1]);
    // Only amqplib's instrumentation knows the routing key, so its span and the helper's are one.
    for (const span of [...ofKind(PRODUCER), ...ofKind(CONSUMER)]) {
      expect(span.attributes).toMatchObject({
        'messaging.destination.name': 'orders',
        'messaging.rabbitmq.routing_key': 'orders',
        tenant: 'acme',
      });
    }
    expect(line).toMatchObject({ tenant: 'acme', span_id: ofKind(CONSUMER)[0].spanId });
    await receiver.waitFor(() =>
      receiver.logs.some((log) => log.body === 'shipped' && log.spanId === line.span_id),
    );
    for (const name of ['messaging.client.sent.messages', 'messaging.client.consumed.messages']) {
      const metric = await receiver.waitFor(() => receiver.metrics.findLast((each) => each.name === name));
      expect(metric.points.map((point) => Number(point.value))).toEqual([1]);
    }
  });

  test('a BullMQ job continues its trace, and each run of a repeating job links to it', async () => {
    const { receiver, start } = await setUp(exampleProject('bullmq', type));
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const [worker, producer] = ['worker', 'enqueue'].map((name) => start(name, { REDIS_URL: redis.url }));
    expect(await producer.exited).toMatchObject({ code: 0, stderr: '' });
    await worker.waitFor(/sent digest[^]*sent digest/);
    await worker.waitFor(/"tenant":"acme","msg":"sent welcome"/);
    await expectCleanStop(worker);

    const named = (name) => receiver.spans.filter((span) => span.name === name);
    await receiver.waitFor(
      () => named('process emails').length === 3 && named('schedule emails').length === 1,
    );
    const [[sent], [scheduled], runs] = ['send emails', 'schedule emails', 'process emails'].map(named);
    const welcome = runs.find((run) => run.traceId === sent.traceId);
    expect(welcome).toMatchObject({ kind: CONSUMER, parentSpanId: sent.spanId });
    expect(
      named('incr')
        .map((span) => span.parentSpanId)
        .sort(),
    ).toEqual(runs.map((run) => run.spanId).sort());
    const digest = {
      parentSpanId: '',
      links: [{ spanId: scheduled.spanId }],
      attributes: { tenant: 'acme' },
    };
    expect(runs.filter((run) => run !== welcome)).toMatchObject([digest, digest]);
    expect(new Set([scheduled, ...runs].map((span) => span.traceId)).size).toBe(4);
  });
});
