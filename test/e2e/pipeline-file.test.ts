import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fromOtlpJson } from '../../src/model/otlp-json/index.ts';
import { runApp, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const env = {
  OTEL_NODE_PIPELINE_FILE: 'otel.yaml',
  OTEL_METRICS_EXPORTER: 'none',
  OTEL_LOGS_EXPORTER: 'none',
};

test('a reload under load loses and repeats nothing, while another destination hangs', async () => {
  const [live, dead] = await Promise.all([
    startReceiver({ protocol: 'grpc' }),
    startReceiver({ respond: () => 'hang' }),
  ]);
  const file = (version: number) => `
receivers: { otlp: }
processors:
  filter: { trace_conditions: ['span.name == "noise"'] }
  transform: { trace_statements: ['set(span.attributes["version"], ${version})'] }
  batch: { timeout: ${version}0ms }
exporters:
  otlp: { endpoint: "127.0.0.1:${live.port}", tls: { insecure: true } }
  otlp_http: { endpoint: "${dead.url}", timeout: 10m }
  file: { path: out/spans.jsonl }
service:
  pipelines:
    traces: { receivers: [otlp], processors: [filter, transform, batch], exporters: [otlp_http, otlp, file] }`;
  const app = startApp({
    env,
    files: { 'otel.yaml': file(1) },
    source: `
      const { withSpan } = require('@org/otel');
      const { setTimeout: sleep } = require('node:timers/promises');
      process.chdir('..'); // The file's relative paths must not move with it.
      let count = 0;
      const timer = setInterval(() => withSpan('noise', () => {
        withSpan('work ' + count++, () => {});
        return sleep(50);
      }), 10);
      process.stdin.once('data', () => {
        clearInterval(timer);
        console.log('made', count);
      });`,
  });
  const hasVersion = (version: number) => () =>
    live.spans.some(({ attributes }) => attributes.version === version);
  await live.waitFor(hasVersion(1));
  writeFileSync(path.join(app.folder, 'otel.yaml'), 'processors: { filtre: }');
  await app.waitFor(/The last good pipeline stays in force/, 'stderr');
  writeFileSync(path.join(app.folder, 'next.yaml'), file(2));
  renameSync(path.join(app.folder, 'next.yaml'), path.join(app.folder, 'otel.yaml'));
  await live.waitFor(hasVersion(2));
  app.child.stdin.write('stop');
  const count = Number((await app.waitFor(/made (\d+)/))[1]);
  await live.waitFor(() => live.spans.length >= count);
  app.child.stdin.end();
  expect((await app.exited).code).toBe(0);

  const expected = Array.from({ length: count }, (_, index) => `work ${index} under ""`).sort();
  const describe = (spans) => spans.map(({ name, parentSpanId }) => `${name} under "${parentSpanId}"`).sort();
  const lines = readFileSync(path.join(app.folder, 'out/spans.jsonl'), 'utf8').trimEnd().split('\n');
  expect(describe(live.spans)).toEqual(expected);
  expect(describe(lines.flatMap((line) => fromOtlpJson(line).records))).toEqual(expected);
  expect(dead.requests.length).toBeGreaterThan(0);
});

test('with an error in the file the app runs on, and nothing leaves', async () => {
  const receiver = await startReceiver();
  const result = await runApp({
    env: { ...receiver.env, OTEL_NODE_PIPELINE_FILE: 'otel.yaml' },
    files: { 'otel.yaml': 'processors:\n  redactoin:\n' },
    source: `require('@org/otel').withSpan('secret', () => console.log('ran'));`,
  });
  expect(result).toMatchObject({ code: 0, stdout: 'ran\n' });
  expect(result.stderr).toContain(
    'otel.yaml:2:3: processors.redactoin: unknown processor "redactoin". Did you mean "redaction"?',
  );
  expect(receiver.requests).toEqual([]);
});

test('watching the file makes no span, even with the fs instrumentation on', async () => {
  const receiver = await startReceiver();
  const app = startApp({
    env: { ...receiver.env, ...env, OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'fs' },
    files: { 'otel.yaml': 'processors: {}' },
    source: `
      require('node:fs');
      process.stdin.resume().on('end', () => require('node:fs').existsSync('.'));
      setImmediate(() => require('@org/otel').withSpan('ready', () => console.log('ready')));`,
  });
  await app.waitFor(/ready/);
  writeFileSync(path.join(app.folder, 'otel.yaml'), 'processors: { batch: }');
  await app.waitFor(/Reloaded/, 'stderr');
  app.child.stdin.end();
  await app.exited;
  const names = receiver.spans
    .toSorted((left, right) => Number(left.startTime - right.startTime))
    .map(({ name }) => name);
  expect(names.slice(names.indexOf('ready'))).toEqual(['ready', 'fs existsSync']);
});

test('no log record is built while nothing takes logs, and an edit starts them', async () => {
  const withLogs = `
receivers: { otlp: }
exporters: { file: { path: logs.jsonl } }
service: { pipelines: { logs: { receivers: [otlp], exporters: [file] } } }`;
  const source = `
    const { stats } = require('@org/otel');
    const log = require('pino')({}, { write() {} });
    log.info('before');
    console.log(stats().logs.created);
    require('node:fs').writeFileSync('otel.yaml', ${JSON.stringify(withLogs)});
    const timer = setInterval(() => {
      log.info('after');
      if (stats().logs.created > 0) clearInterval(timer);
    }, 50);`;
  const app = startApp({ source, env, files: { 'otel.yaml': 'processors: {}' } });
  expect(await app.exited).toMatchObject({ code: 0, stdout: '0\n' });
  const { records } = fromOtlpJson(readFileSync(path.join(app.folder, 'logs.jsonl'), 'utf8'));
  expect(records).toMatchObject([{ body: 'after' }]);
});
