import { expect } from 'vitest';

const BODY = `
const log = pino({ level: 'debug' });
const app = express();
app.get('/healthz', (request, response) => response.send('ok'));
app.get('/orders/:id', (request, response) => {
  log.debug('cache miss');
  log.info({ order: request.params.id }, 'order loaded');
  response.json({});
});
const server = app.listen(0, '127.0.0.1', async () => {
  const url = 'http://127.0.0.1:' + server.address().port;
  await (await fetch(url + '/orders/7')).text();
  get(url + '/healthz', (response) => response.resume().on('end', () => server.close().closeAllConnections()));
});`;

/** An Express and pino app that knows nothing of telemetry. It calls itself twice and ends. */
export const ORDERS_APP = {
  'package.json': '{ "name": "orders", "version": "1.2.3" }',
  'app.cjs': `const express = require('express'), pino = require('pino'), { get } = require('node:http');${BODY}`,
  'app.mjs': `import express from 'express'; import pino from 'pino'; import { get } from 'node:http';${BODY}`,
};

export const ORDERS_RULES = {
  OTEL_NODE_DROP_SPANS:
    'IsMatch(name, "^(middleware|request handler|tcp|dns)") or attributes["url.path"] == "/healthz"',
  OTEL_NODE_DROP_LOGS: 'severity_number < SEVERITY_NUMBER_INFO',
};

export function expectOrdersTelemetry({ spans, logs, metrics, stdout, stderr }) {
  expect(stderr).toBe('');
  expect(spans.map((span) => `${span.kind} ${span.name}`).sort()).toEqual([
    '2 GET /orders/:id',
    '3 GET',
    '3 GET',
  ]);
  const server = spans.find((span) => span.kind === 2);
  const client = spans.find((span) => span.spanId === server.parentSpanId);
  expect(client).toMatchObject({ traceId: server.traceId, attributes: { 'url.path': '/orders/7' } });
  expect(server.resource).toMatchObject({ 'service.name': 'orders', 'service.version': '1.2.3' });

  const lines = stdout.trim().split('\n');
  expect(lines).toHaveLength(2);
  for (const line of lines) {
    expect(line.match(/"(trace_id|span_id|trace_flags)"/g)).toHaveLength(3);
    expect(JSON.parse(line)).toMatchObject({ trace_id: server.traceId, trace_flags: '01' });
  }
  expect(logs).toMatchObject([{ body: 'order loaded', traceId: server.traceId, attributes: { order: '7' } }]);

  const durations = metrics.find((metric) => metric.name === 'http.server.request.duration');
  expect(durations.points.map((point) => [point.attributes['http.route'], point.count])).toEqual([
    ['/orders/:id', 1],
    ['/healthz', 1],
  ]);
  expect(metrics.map((metric) => metric.name)).toEqual(
    expect.arrayContaining(['v8js.memory.heap.used', 'nodejs.eventloop.utilization']),
  );
}
