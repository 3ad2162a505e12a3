import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, makeProject, root, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

const doctor = (env, files = {}, args = []) =>
  runApp({ folder: makeProject(files), nodeArgs: [], entry: cli, args: ['doctor', ...args], env });
const installed = (versions) =>
  Object.fromEntries(
    Object.entries(versions).map(([name, version]) => [
      `node_modules/${name}/package.json`,
      JSON.stringify({ version }),
    ]),
  );

test('a sound set-up: sources, masked secrets, libraries, and one record of each signal', async () => {
  const receiver = await startReceiver();
  const { code, stdout, stderr } = await doctor(
    {
      OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url.replace('//', '//user:hunter2@'),
      OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: `${receiver.url}/v1/logs?key=s3cr3t`,
      OTEL_EXPORTER_OTLP_HEADERS: 'api-key=s3cr3t',
      OTEL_SERVCE_NAME: 's3cr3t',
      OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'koa',
    },
    installed({ express: '5.1.0', mysql: '1.0.0', fastify: '3.0.0', pino: '11.0.0', koa: '3.0.0' }),
    ['--all'],
  );
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).not.toMatch(/s3cr3t|hunter2|\[object|undefined|range \(\)/);
  for (const line of [
    'OTEL_EXPORTER_OTLP_HEADERS = api-key=*** (environment)',
    'OTEL_BSP_SCHEDULE_DELAY = 5000 (default)',
    'Did you mean "OTEL_SERVICE_NAME"?',
    `endpoint ${receiver.url}/v1/logs?*** (OTEL_EXPORTER_OTLP_LOGS_ENDPOINT)`,
    'protocol http/protobuf (default for this endpoint)',
    'express 5.1.0 is instrumented',
    'pino 11.0.0 is instrumented',
    'mysql 1.0.0 is outside the supported range (>=2.0.0 <3)',
    'fastify 3.0.0 is outside the supported range',
    'koa 3.0.0: its instrumentation, "koa", is turned off',
  ]) {
    expect(stdout).toContain(line);
  }
  for (const records of [receiver.spans, receiver.logs, receiver.metrics]) {
    expect(records.map(({ resource }) => resource)).toEqual([{ 'service.name': 'org-otel-doctor' }]);
  }
  const fastifyRange = /fastify 3.0.0 .*\((.*)\)/.exec(stdout)[1];
  expect(readFileSync(path.join(root, 'node_modules/@fastify/otel/index.js'), 'utf8')).toContain(
    `'${fastifyRange}'`,
  );
});

test('the example in the docs', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const env = { ...receiver.env, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf', OTEL_SERVCE_NAME: 'shop' };
  const { code, stdout } = await doctor(env, installed({ express: '5.1.0' }));
  expect(code).toBe(1);
  const printed = stdout.replaceAll(receiver.url, 'http://collector:4317');
  for (const piece of codeBlocks('docs/doctor.md', 'text')[0].split(/\s*…\s*/))
    expect(printed).toContain(piece);
});

test('a bad value, a bad rule and a spool that cannot be written each fail', async () => {
  const receiver = await startReceiver();
  const env = {
    OTEL_BSP_SCHEDULE_DELAY: 'soon',
    OTEL_NODE_DROP_SPANS: 'nmae == "x"',
    OTEL_NODE_SPOOL_DIR: 'file/spool',
  };
  const { code, stdout } = await doctor({ ...receiver.env, ...env }, { file: '' });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL +OTEL_BSP_SCHEDULE_DELAY[^]*FAIL +.*OTEL_NODE_DROP_SPANS[^]*FAIL +The spool .* is not a folder[^]*3 failures/,
  );
});

test("a pipeline file's own exporters are the ones examined, and its file is left as it is", async () => {
  const receiver = await startReceiver({ respond: () => ({ status: 401 }) });
  const file = {
    receivers: { otlp: { protocols: { grpc: {} } } },
    exporters: {
      'otlp_http/vendor': { endpoint: receiver.url, headers: { key: '${env:KEY}' } },
      file: { path: 'out.jsonl' },
    },
    service: { pipelines: { traces: { receivers: ['otlp'], exporters: ['otlp_http/vendor', 'file'] } } },
  };
  const folder = makeProject({ 'p.json': JSON.stringify(file), 'out.jsonl': 'kept' });
  const env = {
    OTEL_NODE_PIPELINE_FILE: 'p.json',
    KEY: 's3cr3t',
    OTEL_LOGS_EXPORTER: 'none',
    OTEL_METRICS_EXPORTER: 'none',
  };
  const { code, stdout } = await runApp({ folder, nodeArgs: [], entry: cli, args: ['doctor'], env });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL +traces → otlp_http\/vendor: .*Check exporters.otlp_http\/vendor.headers[^]*headers key=\*\*\* \(p.json\)/,
  );
  expect(stdout).toContain('out.jsonl can be written');
  expect(readFileSync(path.join(folder, 'out.jsonl'), 'utf8')).toBe('kept');
});

test('OTEL_CONFIG_FILE is followed, and one that does not load sends nothing', async () => {
  const receiver = await startReceiver({ respond: () => ({ status: 401 }) });
  const exporter = {
    otlp_http: { endpoint: `${receiver.url}/v1/traces`, headers: [{ name: 'key', value: 's3cr3t' }] },
  };
  const file = JSON.stringify({
    file_format: '1.1',
    tracer_provider: { processors: [{ batch: { exporter } }] },
  });
  const env = { OTEL_CONFIG_FILE: 'otel.yaml', OTEL_TRACES_SAMPLER: 'always_off' };
  const [sound, broken] = await Promise.all(
    [file, file.slice(0, -3)].map((text) => doctor(env, { 'otel.yaml': text })),
  );
  expect(sound.stdout).toMatch(
    /sampler: .* \(otel.yaml\)[^]*warn .*OTEL_TRACES_SAMPLER[^]*Check the exporter's headers at otel.yaml: tracer_provider[^]*key=\*\*\* \(otel.yaml\)/,
  );
  expect(broken).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAIL +OTEL_CONFIG_FILE cannot be used/),
  });
  expect(sound.stdout + broken.stdout).not.toContain('s3cr3t');
  expect(receiver.requests).toHaveLength(1);
});
