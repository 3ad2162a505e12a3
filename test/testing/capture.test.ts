import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, root, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

const SUITE = `
import { metrics, trace } from '@opentelemetry/api';
import { flush, shutdown, start, stats, withSpan } from '@org/otel';
import { captureTelemetry } from '@org/otel/testing';
import express from 'express';
import { once } from 'node:events';
import { beforeEach, expect, test, vi } from 'vitest';

const tracer = trace.getTracer('app');
const orders = metrics.getMeter('app').createCounter('orders');
const telemetry = captureTelemetry();
const names = () => telemetry.spans().map((span) => span.name);
beforeEach(() => telemetry.reset());
let straggler;

test("the environment's rules apply", async () => {
  for (const name of ['kept', 'noise']) tracer.startSpan(name).end();
  straggler = tracer.startSpan('straggler');
  orders.add(5);
  expect(names()).toEqual(['kept']);
  expect(stats().traces).toMatchObject({ created: 2, delivered: 1 });
  start({ serviceName: 'app' });
  await shutdown();
});

test('nothing is left from the test before', async () => {
  straggler.end();
  orders.add(2);
  expect(names()).toEqual([]);
  expect(await telemetry.metrics()).toMatchObject([{ descriptor: { name: 'orders' }, dataPoints: [{ value: 2 }] }]);
});

test('a pipeline file runs without its exporters and receivers', async () => {
  captureTelemetry({ pipelineFile: 'rules.yaml', dropTraces: 'span.name == "health"' });
  withSpan('health', () => withSpan('ping', () => {}));
  withSpan('order', { attributes: { secret: 'x', kept: 1 } }, () => {});
  await flush();
  expect(telemetry.spans().map((span) => [span.name, span.attributes])).toEqual([['order', { kept: 1 }]]);
  expect(telemetry.logs()).toEqual([]);
});

test('libraries are instrumented', async () => {
  const server = express().get('/orders/:id', (request, response) => response.end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  await fetch('http://127.0.0.1:' + server.address().port + '/orders/7');
  server.close();
  await vi.waitFor(() => expect(names()).toEqual(expect.arrayContaining(['GET /orders/:id', 'GET'])), 10000);
}, 30000);

test('a rule that does not load throws', () => {
  expect(() => captureTelemetry({ dropLogs: 'log.bdy == 1' })).toThrow(/bdy/);
  expect(() => captureTelemetry({ pipelineFile: 'missing.yaml' })).toThrow(/no such file/);
  vi.stubEnv('OTEL_NODE_PIPELINE_FILE', 'other.yaml');
  expect(() => captureTelemetry({ pipelineFile: 'rules.yaml' })).toThrow(/only one pipeline file/);
});
`;

const PIPELINE = `receivers:
  otlp:
  filelog: { include: [app.log], start_at: beginning }
processors:
  transform:
    trace_statements: ['delete_key(span.attributes, "secret")']
exporters:
  otlphttp: { endpoint: "\${env:OTEL_EXPORTER_OTLP_ENDPOINT}" }
  file: { path: out.jsonl }
service:
  pipelines:
    traces: { receivers: [otlp], processors: [transform], exporters: [otlphttp, file] }
    logs: { receivers: [filelog], exporters: [otlphttp] }
`;

test("a user's vitest run captures telemetry after the rules, and exports nothing", async () => {
  const receiver = await startReceiver();
  const folder = makeProject({
    'package.json': '{ "type": "module" }',
    // Linked here, the package would be taken for the project's own source; installed, it is external.
    'vitest.config.js': `export default { test: { projects: [
      { test: { name: 'plain', include: ['manual.test.js'], server: { deps: { external: [/\\.cjs$/] } } } },
      { test: { name: 'set up', include: ['suite.test.js'], setupFiles: 'setup.js', server: { deps: { external: [/\\.cjs$/] } } } },
    ] } };`,
    'setup.js': `import { captureTelemetry } from '@org/otel/testing';\ncaptureTelemetry();`,
    'manual.test.js': codeBlocks('docs/fitting-in.md', 'js', 'Tests')[0],
    'suite.test.js': SUITE,
    'rules.yaml': PIPELINE,
    'app.log': 'a line\n',
  });
  const { code, stdout, stderr } = await runApp({
    folder,
    node: process.execPath,
    nodeArgs: [],
    entry: path.join(root, 'node_modules/vitest/vitest.mjs'),
    args: ['run', '--maxWorkers=1'],
    env: {
      ...receiver.env,
      NO_COLOR: '1',
      OTEL_NODE_DROP_SPANS: 'span.name == "noise"',
      OTEL_TRACES_SAMPLER: 'always_off',
    },
  });
  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/Tests +6 passed \(6\)/);
  expect(stderr).not.toContain('[@org/otel]');
  expect([receiver.connections, existsSync(path.join(folder, 'out.jsonl'))]).toEqual([0, false]);
});
