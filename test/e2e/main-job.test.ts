import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { PRELOAD, runApp } from '../support/app.ts';
import { observe } from '../support/observe.ts';
import { expectOrdersTelemetry, ORDERS_APP, ORDERS_RULES } from '../support/orders-app.ts';
import { PROTOCOLS, startReceiver } from '../support/receiver.ts';

const IMPORT = ['--import', '@org/otel/register'];

describe.each(['app.cjs', 'app.mjs'])('an unchanged %s', (entry) => {
  test.each([
    ['--require', PRELOAD, ''],
    ['--import', IMPORT, ''],
    ['NODE_OPTIONS', [], PRELOAD.join(' ')],
    ['every way at once', [...PRELOAD, ...IMPORT], IMPORT.join(' ')],
  ])('is traced once under %s', async (_way, nodeArgs, NODE_OPTIONS) => {
    expectOrdersTelemetry(
      await observe({ files: ORDERS_APP, entry, nodeArgs, env: { ...ORDERS_RULES, NODE_OPTIONS } }),
    );
  });
});

test.each(PROTOCOLS)('everything arrives over %s, with mTLS, gzip and headers', async (protocol) => {
  const receiver = await startReceiver({ protocol, tls: 'mutual' });
  const env = {
    ...receiver.env,
    ...ORDERS_RULES,
    OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
    OTEL_EXPORTER_OTLP_HEADERS: 'x-key=a%20b=c',
  };
  const result = await runApp({ files: ORDERS_APP, env });
  expectOrdersTelemetry({ ...result, spans: receiver.spans, logs: receiver.logs, metrics: receiver.metrics });
  for (const request of receiver.requests)
    expect(request).toMatchObject({ protocol, compressed: true, headers: { 'x-key': 'a b=c' } });
});

test("the system's own Node runs the main job", async () => {
  const outside = process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'));
  const node = outside
    .map((folder) => path.join(folder, path.basename(process.execPath)))
    .find((file) => existsSync(file))!;
  for (const entry of ['app.cjs', 'app.mjs']) {
    expectOrdersTelemetry(await observe({ files: ORDERS_APP, entry, node, env: ORDERS_RULES }));
  }
});

test('with OTEL_LOGS_EXPORTER=none lines still get their ids', async () => {
  const run = await observe({ files: ORDERS_APP, env: { OTEL_LOGS_EXPORTER: 'none' } });
  expect(run.logs).toEqual([]);
  expect(run.printed().find((line) => line.msg === 'order loaded').trace_id).toBe(
    run.span('GET /orders/:id').traceId,
  );
});

describe('an invalid rule', () => {
  const env = { OTEL_NODE_DROP_SPANS: 'nmae == "x"' };

  test('is shown with a caret; the app runs on, and that signal exports nothing', async () => {
    const run = await observe({ files: ORDERS_APP, env: { ...env, OTEL_LOG_LEVEL: 'none' } });
    expect(run.stderr).toMatch(/OTEL_NODE_DROP_SPANS[^]*nmae == "x"\n *\^/);
    expect(run.stderr).toMatch(/Did you mean name/);
    expect(run.spans).toEqual([]);
    expect(run.logs.map((log) => log.body)).toContain('order loaded');
  });

  test.each([env, { OTEL_TRACES_SAMPLER: 'sometimes' }])('%j ends the process when strict', async (bad) => {
    const run = await observe({ files: ORDERS_APP, env: { ...bad, OTEL_NODE_STRICT: 'true' }, code: 1 });
    expect(run.stdout).toBe('');
    expect(run.stderr).toContain(Object.keys(bad)[0]);
  });
});

describe('what is loaded', () => {
  const source = `
    require('express');
    const files = Object.keys(require.cache).filter((file) => !/node_modules|app.cjs/.test(file));
    const size = files.reduce((total, file) => total + require('node:fs').statSync(file).size, 0);
    console.log(JSON.stringify({ size, all: Object.keys(require.cache), files }));`;

  test('with OTEL_SDK_DISABLED, next to nothing', async () => {
    const run = await observe({ source, env: { OTEL_SDK_DISABLED: 'True' } });
    const [{ size, all }] = run.printed();
    expect(size).toBeLessThan(10_000);
    expect(all.join()).not.toContain('@opentelemetry');
    expect(run.metrics).toEqual([]);
  });

  test('by default, only the instrumentations of the libraries in use', async () => {
    const [{ all, files }] = (await observe({ source })).printed();
    const instrumentations = files.flatMap(
      (file) => /instrumentation-([a-z0-9.-]+)\.cjs$/.exec(file)?.[1] ?? [],
    );
    expect(instrumentations).toEqual(expect.arrayContaining(['express', 'router']));
    expect(instrumentations.filter((name) => /pg|redis|grpc|undici|mongo|aws/.test(name))).toEqual([]);
    expect(all.join()).not.toMatch(/grpc-js|yaml|re2js|ottl|sdk-node|auto-instrumentations/);
  });
});

test('without the preload the helpers are no-ops', async () => {
  const source = `
    import { withSpan, flush, shutdown, stats, detached, keepContext } from '@org/otel';
    await flush(); await shutdown();
    console.log(JSON.stringify([withSpan('x', () => detached(() => keepContext(() => 7))), stats().traces.created]));`;
  const run = await observe({ source, entry: 'app.mjs', nodeArgs: [] });
  expect(run.printed()).toEqual([[7, 0]]);
  expect(run.stderr).toBe('');
});
