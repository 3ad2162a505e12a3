import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { expect, test } from 'vitest';
import { appNode, makeProject, PRELOAD, runApp, startApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';
import { expectRecorded, PATIENT, RECORDER } from './ending-support.ts';

const QUIET_SUCCESS = { code: 0, signal: null, stdout: '', stderr: '' };
const SPANS_ONLY = { OTEL_METRICS_EXPORTER: 'none', OTEL_LOGS_EXPORTER: 'none' };

test('10,000 spans of one loop arrive once each, though the process exits with requests in flight', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const source = `${RECORDER} for (let i = 0; i < 10_000; i++) tracer.startSpan('s' + i, { attributes: { text: 'x'.repeat(300) } }).end(); process.exit();`;
  expect(await runApp({ source, env: { ...receiver.env, ...PATIENT } })).toEqual(QUIET_SUCCESS);
  expect([receiver.spans.length, new Set(receiver.spans.map(({ name }) => name)).size]).toEqual([
    10_000, 10_000,
  ]);
});

test('open spans and held traces go through the rules at exit', async () => {
  const receiver = await startReceiver();
  const source = `${RECORDER}
    for (const name of ['kept', 'secret']) tracer.startActiveSpan(name, () => tracer.startSpan(name + ' child').end());
    process.exit();`;
  await runApp({ source, env: { ...receiver.env, ...PATIENT, OTEL_NODE_DROP_TRACES: 'name == "secret"' } });
  expect(receiver.spans.map(({ name }) => name).sort()).toEqual(['kept', 'kept child']);
});

test.each(['grpc', 'http/protobuf'])(
  'a %s Collector that hangs holds the exit only for the exit timeout',
  async (protocol) => {
    const receiver = await startReceiver({ protocol, respond: () => 'hang' });
    const source = `${RECORDER} record('one'); process.stdin.resume();`;
    const timing = {
      OTEL_BSP_SCHEDULE_DELAY: '0',
      OTEL_NODE_EXIT_TIMEOUT: '100',
      OTEL_EXPORTER_OTLP_TIMEOUT: '0',
      OTEL_BSP_EXPORT_TIMEOUT: '0',
    };
    const app = startApp({ source, env: { ...receiver.env, ...SPANS_ONLY, ...timing } });
    await receiver.waitFor(() => receiver.requests.length > 0);
    app.child.stdin.end();
    expect(await app.exited).toEqual({
      ...QUIET_SUCCESS,
      stderr: `[@org/otel] Export to ${receiver.url} did not finish in time. Check it, or raise OTEL_NODE_EXIT_TIMEOUT. Lost at exit: 1 span.\n`,
    });
  },
);

test('a refused connection ends the last flush at once, with one line for all signals', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  await receiver.stop();
  const { code, stderr } = await runApp({
    source: `${RECORDER} record('one');`,
    env: { ...receiver.env, OTEL_NODE_EXIT_TIMEOUT: '600000' },
  });
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /^[^\n]*connection was refused[^\n]*Lost at exit: 1 span, 1 log record, \d+ data points?\.\n$/,
  );
});

test('the last flush retries a Collector that is briefly unavailable', async () => {
  const receiver = await startReceiver({ respond: (_, index) => (index < 4 ? { status: 503 } : undefined) });
  expect(
    await runApp({ source: `${RECORDER} record('one');`, env: { ...receiver.env, ...PATIENT } }),
  ).toEqual(QUIET_SUCCESS);
  expectRecorded(receiver, ['one']);
});

test('with nothing pending no thread starts, and neither HTTP/2 nor zlib loads', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const source = `
    const threads = require('worker_threads');
    threads.Worker = class { constructor() { console.log('thread'); } };
    require('signal-exit').onExit(() => console.log(process.moduleLoadList.filter((name) => / (http2|zlib)$/.test(name))));`;
  expect(await runApp({ source, env: { ...receiver.env, ...SPANS_ONLY } })).toEqual({
    ...QUIET_SUCCESS,
    stdout: '[]\n',
  });
});

test('flush() holds the process until the data has arrived, and export makes no telemetry', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const source = `${RECORDER} require('http'); require('@grpc/grpc-js');
    const { flush } = require('@org/otel');
    tracer.startActiveSpan('handler', async () => { record('one'); await flush(); await flush(); process.kill(process.pid, 'SIGKILL'); });`;
  expect(await runApp({ source, env: receiver.env })).toMatchObject({ signal: 'SIGKILL', stderr: '' });
  expectRecorded(receiver, ['one']);
  expect(receiver.metrics.filter(({ name }) => /^(http|rpc)\./.test(name))).toEqual([]);
});

test('workers, cluster workers and forks each flush, as instances of their own', async () => {
  const receiver = await startReceiver();
  const source = `${RECORDER}
    const { Worker, isMainThread, workerData, parentPort } = require('worker_threads');
    const { once } = require('events');
    const cluster = require('cluster');
    const role = workerData ?? (cluster.isWorker ? 'cluster' : (process.argv[2] ?? 'main'));
    record(role);
    if (role === 'crashing worker') throw new Error('boom');
    if (role === 'running worker') { stayUp(); parentPort.postMessage('up'); }
    if (role === 'cluster') process.send('up');
    if (role === 'main') (async () => {
      const start = (workerData) => new Worker(__filename, { workerData });
      const member = cluster.fork().on('message', () => member.kill());
      await Promise.all([
        once(start('ending worker'), 'exit'),
        once(start('crashing worker'), 'error'),
        once(start('running worker'), 'message'),
        once(require('child_process').fork(__filename, ['fork']), 'exit'),
        once(member, 'exit'),
      ]);
      process.exit();
    })();`;
  expect(await runApp({ source, env: { ...receiver.env, ...PATIENT } })).toEqual(QUIET_SUCCESS);
  expectRecorded(receiver, ['main', 'ending worker', 'crashing worker', 'running worker', 'fork', 'cluster']);
  expect(new Set(receiver.spans.map(({ resource }) => resource['service.instance.id'])).size).toBe(6);
});

test('a worker that is blocked when the process ends is mentioned, and not waited for', async () => {
  const receiver = await startReceiver();
  const source = `
    const { Worker, isMainThread, parentPort } = require('worker_threads');
    if (isMainThread) new Worker(__filename).on('message', () => process.exit());
    else { parentPort.postMessage('up'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); }`;
  const { stderr } = await runApp({
    source,
    env: { ...receiver.env, ...SPANS_ONLY, OTEL_NODE_EXIT_TIMEOUT: '600000' },
  });
  expect(stderr).toContain('1 worker thread(s) were blocked or busy');
});

test.each([
  ['a natural end', '', { code: 0 }],
  [
    'a signal',
    `stayUp(); require('child_process').execSync('kill -TERM ' + process.pid);`,
    { signal: 'SIGTERM' },
  ],
])("a user's asynchronous exporter is waited for at %s", async (_, ending, result) => {
  const source = `
    require('@org/otel').start({ spanExporters: [{
      export: (spans, done) => setTimeout(() => { console.log(spans.map((span) => span.name).join()); done({ code: 0 }); }, 20),
      shutdown: async () => {},
    }] });
    ${RECORDER} record('one'); tracer.startSpan('open'); ${ending}`;
  const env = { ...SPANS_ONLY, ...PATIENT, OTEL_TRACES_EXPORTER: 'none' };
  expect(await runApp({ source, nodeArgs: [], env })).toMatchObject({
    ...result,
    stdout: 'one,open\n',
    stderr: '',
  });
});

test('signal-exit that was loaded before start() does not cost the last flush', async () => {
  const receiver = await startReceiver();
  const source = `const { onExit } = require('signal-exit'); require('@org/otel').start(); onExit(() => {}); ${RECORDER} record('one');`;
  expect(await runApp({ source, nodeArgs: [], env: { ...receiver.env, ...PATIENT } })).toEqual(QUIET_SUCCESS);
  expectRecorded(receiver, ['one']);
});

test('where threads are forbidden, a natural end still delivers', async () => {
  const receiver = await startReceiver();
  const nodeArgs = ['--permission', '--allow-fs-read=*', ...PRELOAD];
  const { code, stderr } = await runApp({
    source: `${RECORDER} record('one');`,
    nodeArgs,
    env: { ...receiver.env, ...PATIENT },
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining('add --allow-worker')]);
  expect(stderr).not.toContain('OTEL_NODE_EXIT_TIMEOUT');
  expectRecorded(receiver, ['one']);
});

test('what was spooled before a SIGKILL, or at an exit, is sent once by later processes together', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  await receiver.stop();
  const folder = makeProject({
    'killed.cjs': `${RECORDER} stayUp(); for (let i = 0; i < 20; i++) record('killed ' + i);`,
    'ended.cjs': `${RECORDER} record('ended'); record('secret');`,
    'later.cjs': '',
  });
  const spool = path.join(folder, 'spool');
  const env = {
    ...receiver.env,
    ...SPANS_ONLY,
    ...PATIENT,
    OTEL_NODE_SPOOL_DIR: spool,
    OTEL_BSP_MAX_EXPORT_BATCH_SIZE: '1',
  };
  const killed = startApp({ folder, entry: 'killed.cjs', env });
  await receiver.waitFor(() => readdirSync(spool).filter((name) => !name.includes('.writing')).length === 20);
  killed.child.kill('SIGKILL');
  await killed.exited;
  const ended = await runApp({
    folder,
    entry: 'ended.cjs',
    env: { ...env, OTEL_NODE_DROP_SPANS: 'name == "secret"' },
  });
  expect(ended.stderr).toMatch(/^[^\n]*refused[^\n]*Spooled[^\n]*\n$/);
  await receiver.restart();
  expect(await Promise.all([0, 1].map(() => runApp({ folder, entry: 'later.cjs', env })))).toEqual([
    QUIET_SUCCESS,
    QUIET_SUCCESS,
  ]);
  const names = ['ended', ...Array.from({ length: 20 }, (_, index) => `killed ${index}`)];
  expect(receiver.spans.map(({ name }) => name).sort()).toEqual(names.sort());
  expect(readdirSync(spool)).toEqual([]);
});

test('console prints to stdout and debug to stderr, also at process.exit()', async () => {
  const source = `${RECORDER} record('one\\u001b'); process.exit();`;
  const env = {
    OTEL_TRACES_EXPORTER: 'console',
    OTEL_LOGS_EXPORTER: 'console',
    OTEL_METRICS_EXPORTER: 'console',
  };
  const pipelines = ['traces', 'logs', 'metrics'].map((signal) => [
    signal,
    { receivers: ['otlp'], exporters: ['debug', 'debug/all'] },
  ]);
  const file = {
    receivers: { otlp: { protocols: { grpc: {} } } },
    exporters: { debug: { verbosity: 'normal' }, 'debug/all': { verbosity: 'detailed' } },
    service: { pipelines: Object.fromEntries(pipelines) },
  };
  const [printed, debugged] = await Promise.all([
    runApp({ source, env }),
    runApp({
      source,
      files: { 'p.json': JSON.stringify(file) },
      env: { ...env, OTEL_NODE_PIPELINE_FILE: 'p.json' },
    }),
  ]);
  expect(printed.stdout).toMatch(/name: 'one\\x1B'[^]*body: 'one\\x1B'[^]*name: 'recorded'/);
  expect(debugged.stdout).toBe('');
  expect(debugged.stderr).toMatch(/debug: 1 span\none\\u001b [\da-f]{32} [\da-f]{16}\n/);
  expect(debugged.stderr).toContain('recorded{name=one\\u001b} 1\n');
  expect(debugged.stderr).toContain('"stringValue": "one\\u001b"');
});

test('prometheus serves what passed the rules, makes no span of a scrape, and does not hold the process', async () => {
  const receiver = await startReceiver();
  const placeholder = createServer().listen(0, '127.0.0.1');
  await once(placeholder, 'listening');
  const { port } = placeholder.address();
  await once(placeholder.close(), 'close');
  const rules = {
    processors: { filter: { metrics: { metric: ['name == "secret"'] } } },
  };
  const app = startApp({
    source: `${RECORDER} require('http'); record('one'); api.metrics.getMeter('app').createCounter('secret').add(1); process.stdin.resume();`,
    files: { 'rules.json': JSON.stringify(rules) },
    env: {
      ...receiver.env,
      ...PATIENT,
      OTEL_NODE_PIPELINE_FILE: 'rules.json',
      OTEL_METRICS_EXPORTER: 'prometheus',
      OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
      OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
    },
  });
  await receiver.waitFor(() => receiver.logs.length > 0);
  const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  expect(text).toMatch(/^recorded_total\{name="one".*\} 1$/m);
  expect(text).not.toContain('secret');
  app.child.stdin.end();
  expect(await app.exited).toEqual(QUIET_SUCCESS);
  expect(receiver.spans.map(({ name }) => name)).toEqual(['one']);
});

test('whatever the export thread prints, it does not keep the process alive', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const source = `${RECORDER} record('one'); require('@org/otel').flush();`;
  const env = { ...receiver.env, NODE_DEBUG: 'worker,http2', GRPC_VERBOSITY: 'debug', GRPC_TRACE: 'all' };
  expect(await runApp({ source, env })).toMatchObject({ code: 0, stdout: '' });
  expectRecorded(receiver, ['one']);
});

test('memory stays within the bound of the queue while the Collector is away', async () => {
  const receiver = await startReceiver();
  await receiver.stop();
  const source = `${RECORDER}
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    const before = used();
    for (let i = 0; i < 20_000; i++) tracer.startSpan('s', { attributes: { text: 'x'.repeat(5000) + i } }).end();
    console.log(JSON.stringify({ growth: used() - before, ...require('@org/otel').stats().traces }));`;
  const { stdout, code } = await runApp({
    source,
    nodeArgs: ['--expose-gc', ...PRELOAD],
    env: { ...receiver.env, ...SPANS_ONLY },
  });
  const { growth, held, lost } = JSON.parse(stdout);
  expect([code, held + lost.queue_full]).toEqual([0, 20_000]);
  expect(held).toBeGreaterThan(6000);
  expect(growth).toBeLessThan(38 * 2 ** 20);
});

test('a spool file that does not fit on the disk is reported, and leaves nothing behind', async () => {
  const receiver = await startReceiver();
  await receiver.stop();
  const folder = makeProject({ 'app.cjs': `${RECORDER} tracer.startSpan('x'.repeat(100_000)).end();` });
  const nodeArgs = ['-c', 'ulimit -f 8; exec "$0" "$@"', appNode, ...PRELOAD];
  const env = { ...receiver.env, ...SPANS_ONLY, ...PATIENT, OTEL_NODE_SPOOL_DIR: 'spool' };
  const { code, stderr } = await runApp({ folder, node: 'sh', nodeArgs, env });
  expect([code, readdirSync(path.join(folder, 'spool'))]).toEqual([0, []]);
  expect(stderr).toMatch(/cannot be written \(EFBIG[^]*Lost at exit: 1 span/);
});

test('the handler in the docs delivers before it returns', async () => {
  const receiver = await startReceiver();
  const files = { 'handler.cjs': codeBlocks('docs/reliability.md', 'js')[0] };
  const source = `require('./handler.cjs').handler({}).then(() => process.kill(process.pid, 'SIGKILL'));`;
  await runApp({ source, files, env: receiver.env });
  expect(receiver.spans.map(({ name }) => name)).toEqual(['handle']);
});
