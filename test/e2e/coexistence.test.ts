import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cleanEnv, makeProject, PRELOAD, runApp } from '../support/app.ts';
import { observe } from '../support/observe.ts';
import { startReceiver } from '../support/receiver.ts';

const instancesOf = (metrics) => new Set(metrics.map((metric) => metric.resource['service.instance.id']));

test('the preload stays idle in npm itself', async () => {
  const receiver = await startReceiver();
  const cwd = makeProject({
    'package.json': '{ "name": "shop", "scripts": { "start": "node app.cjs" } }',
    'app.cjs': '',
  });
  const npm = spawn('npm', ['start'], {
    cwd,
    env: cleanEnv({ ...receiver.env, NODE_OPTIONS: PRELOAD.join(' '), npm_config_update_notifier: 'false' }),
    stdio: 'ignore',
  });
  expect(await once(npm, 'close')).toEqual([0, null]);
  expect([...new Set(receiver.metrics.map((metric) => metric.resource['process.command']))]).toEqual([
    expect.stringMatching(/app\.cjs$/),
  ]);
});

test("it stays idle in pino's transport thread and on the loader thread", async () => {
  const run = await observe({
    files: { 'hooks.mjs': '' },
    source: `
      require('node:module').register('./hooks.mjs', require('node:url').pathToFileURL(__filename));
      const transport = require('pino').transport({ target: 'pino/file' });
      require('pino')(transport).info('once');
      transport.on('ready', () => transport.end());`,
  });
  expect(run.logs.map((log) => log.body)).toEqual(['once']);
  expect(instancesOf(run.metrics).size).toBe(1);
});

test.each([
  ['app.cjs', `require('@opentelemetry/sdk-node')`],
  ['app.mjs', `import '@opentelemetry/sdk-node'`],
])('a second SDK in %s is named once', async (entry, source) => {
  const { stderr } = await observe({ entry, source });
  expect(stderr.match(/second tracing SDK, @opentelemetry\/sdk-node/g)).toHaveLength(1);
});

test('an SDK that registered first is named', async () => {
  const { stderr } = await observe({
    files: {
      'first.cjs': `require('@opentelemetry/api').trace.setGlobalTracerProvider(new (require('@opentelemetry/sdk-trace').TracerProvider)())`,
    },
    nodeArgs: ['--require', './first.cjs', ...PRELOAD],
    source: ';',
  });
  expect(stderr).toContain('was registered first');
});

test.each([
  ['1.99.0', true],
  ['0.21.0', true],
  ['1.4.1', false],
])('a copy of the API at %s: warned of is %s', async (version, isWarned) => {
  const { stderr } = await observe({
    files: {
      'node_modules/@opentelemetry/api/package.json': JSON.stringify({ version }),
      'node_modules/@opentelemetry/api/index.js': '',
    },
    source: `require('@opentelemetry/api')`,
  });
  expect(stderr.includes(`@opentelemetry/api ${version} in`)).toBe(isWarned);
});

test.each([
  ['app.cjs', `require('./fails.cjs')`],
  ['app.mjs', `import './fails.cjs'`],
])('a crash while %s loads prints as without us', async (entry, source) => {
  const receiver = await startReceiver();
  const folder = makeProject({ [entry]: source, 'fails.cjs': `throw new Error('at load')` });
  const [bare, traced] = await Promise.all(
    [[], PRELOAD].map((nodeArgs) => runApp({ folder, entry, nodeArgs, env: receiver.env })),
  );
  expect(traced).toEqual(bare);
  expect(bare.stderr).toContain('at load');
});
