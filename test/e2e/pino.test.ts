import { join } from 'node:path';
import { build } from 'tsdown';
import { expect, test } from 'vitest';
import { makeProject, runApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const linesOf = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  ['app.cjs', `const pino = require('pino'); const { withSpan } = require('@org/otel');`],
  ['app.mjs', `import { pino } from 'pino'; import { withSpan } from '@org/otel';`],
])('%s: lines through a transport have ids, and rules govern only what is sent', async (entry, imports) => {
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({
    entry,
    source: `${imports}
      const log = pino({ transport: { target: 'pino/file' }, timestamp: pino.stdTimeFunctions.isoTime, redact: ['card'] });
      withSpan('pay', () => {
        log.info('noise');
        log.error({ card: 4111, err: new RangeError('declined') }, 'failed');
      });`,
    env: { ...receiver.env, OTEL_NODE_LOG_KEYS: 'traceId,spanId', OTEL_NODE_DROP_LOGS: 'body == "noise"' },
  });
  expect(stderr).toBe('');
  const [{ traceId, spanId }] = receiver.spans;
  const lines = linesOf(stdout);
  expect(lines).toMatchObject(
    ['noise', 'failed'].map((msg) => ({ msg, traceId, spanId, trace_flags: '01' })),
  );
  expect(receiver.logs).toMatchObject([
    {
      body: 'failed',
      traceId,
      spanId,
      severityNumber: 17,
      time: BigInt(Date.parse(lines[1].time)) * 1_000_000n,
    },
  ]);
  expect(receiver.logs[0].attributes).toEqual({
    card: '[Redacted]',
    'exception.type': 'RangeError',
    'exception.message': 'declined',
    'exception.stacktrace': lines[1].err.stack,
  });
});

test('a 64-bit integer is sent exactly, and text that looks like one stays text', async () => {
  const receiver = await startReceiver();
  await runApp({
    source: `require('pino')().child({ shard: 2n ** 53n + 1n }).info({
      order: { ids: [-(2n ** 63n) + 1n, 1234567890123456] }, text: '",:9007199254740993', share: 0.1234567890123456,
    }, 'a');`,
    env: receiver.env,
  });
  expect(receiver.logs[0].attributes).toEqual({
    shard: 2n ** 53n + 1n,
    order: { ids: [-(2n ** 63n) + 1n, 1234567890123456] },
    text: '",:9007199254740993',
    share: 0.1234567890123456,
  });
});

test('an unsampled span logs its ids, and without a log exporter nothing is sent', async () => {
  const receiver = await startReceiver();
  const { stdout } = await runApp({
    source: `require('@org/otel').withSpan('a', () => require('pino')().info('a'));`,
    env: { ...receiver.env, OTEL_TRACES_SAMPLER: 'always_off', OTEL_LOGS_EXPORTER: 'none' },
  });
  expect(linesOf(stdout)).toMatchObject([
    { trace_id: expect.stringMatching(/^[0-9a-f]{32}$/), trace_flags: '00' },
  ]);
  expect(receiver.logs).toEqual([]);
});

test('traceMixin works in a bundle that holds its own pino and API', async () => {
  const folder = makeProject({
    'package.json': '{}',
    'source.mjs': `
      import { trace } from '@opentelemetry/api';
      import { traceMixin } from '@org/otel/pino';
      import pino from 'pino';
      trace.getTracer('app').startActiveSpan('work', (span) => {
        pino({ mixin: traceMixin() }).info('with');
        pino().info('without');
        span.end();
      });`,
  });
  await build({
    config: false,
    cwd: folder,
    entry: { app: join(folder, 'source.mjs') },
    format: 'cjs',
    logLevel: 'error',
    deps: { alwaysBundle: [/./], onlyBundle: false },
  });
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({ folder, entry: 'dist/app.cjs', env: receiver.env });
  expect(stderr).toBe('');
  const ids = Object.fromEntries(linesOf(stdout).map((line) => [line.msg, line.span_id]));
  expect(ids).toEqual({ with: receiver.spans[0].spanId, without: undefined });
});
