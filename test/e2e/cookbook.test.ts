import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

const source = `
const http = require('node:http');
const { once } = require('node:events');
const { logs, metrics, trace } = require('@opentelemetry/api');
const { withBaggage, withSpan } = require('@org/otel');
const say = (body, severityNumber, attributes) => logs.getLogger('app').emit({ body, severityNumber, attributes });
const user = { 'user.email': 'ada@example.com' };

const server = http.createServer((request, response) => {
  if (request.url.startsWith('/health')) {
    const isDown = request.url.endsWith('down');
    withSpan(isDown ? 'failed ping' : 'ping', () => say(isDown ? 'down' : 'up', 9));
    response.statusCode = isDown ? 503 : 200;
  } else {
    withBaggage({ tenant: 'acme' }, () =>
      withSpan('order', { attributes: user }, () => say('mail to ada@example.com sent', 9, user)));
  }
  response.end();
});
(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  for (const path of ['/health', '/health?down', '/orders?token=abc&page=2']) {
    await new Promise((done) =>
      require('node:net').connect(server.address().port, '127.0.0.1').on('close', done).resume()
        .write('GET ' + path + ' HTTP/1.0\\r\\n\\r\\n'));
  }
  server.close();
  say('details', 5);
  say('no severity');
  metrics.getMeter('app').createCounter('orders_total').add(3);
  const tracer = trace.getTracer('app');
  tracer.startSpan('slow', { startTime: new Date(Date.now() - 11_000) }).end();
  for (let index = 0; index < Number(process.env.ROUTINE_SPANS); index++) tracer.startSpan('routine').end();
})();`;

const names = ({ spans }) => spans.map(({ name }) => name).sort();
const bodies = ({ logs }) => logs.map(({ body }) => body);
const order = ({ spans }) => spans.find(({ name }) => name === 'order');
const mail = ({ logs }) => logs.find(({ body }) => body.startsWith('mail'));

const expectations = {
  'Drop health checks'(own) {
    expect(names(own)).toEqual(['GET', 'GET', 'failed ping', 'order', 'slow']);
    expect(bodies(own)).toContain('down');
    expect(bodies(own)).not.toContain('up');
  },
  'Drop debug logs'(own) {
    expect(bodies(own)).toEqual(['up', 'down', 'mail to ada@example.com sent', 'no severity']);
  },
  'Remove personal data'(own) {
    expect(mail(own).body).toBe('mail to <email> sent');
    expect(own.spans.map(({ attributes }) => attributes['url.query'])).toContain('token=REDACTED&page=2');
    expect(own.spans).toHaveLength(7);
    expect(Buffer.concat(own.requests.map(({ bytes }) => bytes)).includes('ada@')).toBe(false);
  },
  'Hash personal data'(own) {
    const hashed = { 'user.hash': createHash('sha256').update('pepperada@example.com').digest('hex') };
    expect([order(own).attributes, mail(own).attributes]).toEqual([hashed, hashed]);
  },
  'Keep errors, slow traces and 5% of the rest'(own) {
    expect(names(own)).toEqual(expect.arrayContaining(['failed ping', 'slow']));
    // Trace ids are random: these bounds are seven standard deviations from 200.
    const sampled = names(own).filter((name) => name === 'routine').length;
    expect(sampled).toBeGreaterThan(103);
    expect(sampled).toBeLessThan(297);
  },
  'Route by tenant'(own, other) {
    expect(names(other)).toEqual(['order']);
    expect(names(own)).toEqual(['GET', 'GET', 'GET', 'failed ping', 'ping', 'slow']);
  },
  'Redact one branch for a vendor'(own, other) {
    expect(names(other)).toEqual(names(own));
    expect([order(own).attributes, order(other).attributes]).toEqual([
      { 'user.email': 'ada@example.com' },
      {},
    ]);
    expect(Object.keys(order(other).resource)).toEqual(['service.name']);
    expect(other.requests[0].headers.authorization).toBe('Bearer key');
  },
  'Rename a metric'(own) {
    expect(own.metrics.filter(({ name }) => name.includes('orders'))).toMatchObject([
      { name: 'shop.orders', points: [{ value: 3 }] },
    ]);
  },
};

const page = 'docs/cookbook.md';
const recipes = readFileSync(path.join(root, page), 'utf8').match(/(?<=^## ).*/gm);

test.each(recipes)('%s', async (heading) => {
  const [own, other] = await Promise.all([startReceiver(), startReceiver()]);
  const [code] = codeBlocks(page, heading === 'Drop health checks' ? 'sh' : 'yaml', heading);
  const [variable, value] = /^export (\w+)='(.*)'$/m.exec(code)?.slice(1) ?? [
    'OTEL_NODE_PIPELINE_FILE',
    'otel.yaml',
  ];
  const result = await runApp({
    source,
    files: { 'otel.yaml': code },
    env: {
      ...own.env,
      [variable]: value,
      OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'net',
      OTEL_NODE_EXIT_TIMEOUT: '30000',
      OWN_URL: own.url,
      ACME_URL: other.url,
      VENDOR_URL: other.url,
      VENDOR_KEY: 'key',
      HASH_SALT: 'pepper',
      ROUTINE_SPANS: code.includes('tail_sampling') ? '4000' : '0',
    },
  });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expectations[heading](own, other);
});
