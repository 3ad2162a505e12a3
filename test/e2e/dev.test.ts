import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { cli, makeProject, root, runApp, startApp, type AppOptions } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const node = process.execPath;
const orgOtel = (args: string[], options: AppOptions = {}) =>
  startApp({ entry: cli, nodeArgs: [], args, ...options });

test('help, version and mistakes', async () => {
  const lines = [
    ['--help'],
    ['--version'],
    ['help', 'dev'],
    ['dve'],
    ['dev'],
    ['dev', '-p', 'x', node],
    ['dev', 'app.js'],
  ];
  const [help, version, devHelp, unknown, bare, port, missing] = await Promise.all(
    lines.map((args) => orgOtel(args).exited),
  );
  expect(help).toMatchObject({ code: 0, stdout: expect.stringMatching(/^ {2}dev +Run an app/m) });
  expect(version.stdout).toBe(`${manifest.version}\n`);
  expect(devHelp.stdout).toContain('Usage: org-otel dev');
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean "dev"?') });
  expect(bare).toMatchObject({ code: 2, stderr: expect.stringContaining('Name the program') });
  expect(port).toMatchObject({ code: 2, stderr: expect.stringContaining('--port takes a number') });
  expect(missing).toMatchObject({
    code: 127,
    stderr: expect.stringContaining('Did you mean "node app.js"?'),
  });
});

test('traces the whole process tree, keeps it from the real backend, and passes on output and exit code', async () => {
  const backend = await startReceiver();
  const folder = makeProject({
    '.env': `OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=${backend.url}/v1/traces\nOTEL_NODE_SPOOL_DIR=spool\n`,
    'package.json': '{ "name": "front" }',
    'app.cjs': `
      const child = require('node:child_process').fork('back/server.mjs');
      child.on('message', async (url) => {
        await require('@org/otel').withSpan('visit \\u001b[31m', async () => (await fetch(url)).text());
        console.log('title', process.title, 'input', require('node:fs').readFileSync(0, 'utf8'));
        child.disconnect();
        process.exit(7);
      });`,
    'back/package.json': '{ "name": "back" }',
    'back/server.mjs': `
      import express from 'express';
      import pino from 'pino';
      const log = pino({}, { write() {} });
      const server = express()
        .get('/items/:id', (request, response) => { log.error({ id: 5 }, 'no stock'); response.sendStatus(500); })
        .listen(0, '127.0.0.1', () => process.send('http://127.0.0.1:' + server.address().port + '/items/5'));
      process.on('disconnect', () => process.exit());`,
  });
  const env = { ...backend.env, OTEL_TRACES_EXPORTER: 'console', NODE_OPTIONS: '--title=kept' };
  const app = orgOtel(['dev', '--', node, '--env-file=.env', 'app.cjs'], { folder, env });
  app.child.stdin.end('typed');
  const { code, stdout, stderr } = await app.exited;

  expect(code).toBe(7);
  expect(stdout).toContain('title kept input typed\n');
  expect(stdout).toMatch(/^front +visit \\u001b\[31m +[\d.]+ m?s +█+$/m);
  expect(stdout).toMatch(/^back +└─ ✗ GET \/items\/:id {2}500 /m);
  expect(stdout).toMatch(/ERROR no stock {2}id=5$/m);
  expect(stdout).not.toContain('\u001b');
  expect(new Set(stdout.match(/^trace \w+/gm)).size).toBe(1);
  expect(stderr).toMatch(/^\[@org\/otel\] Traces appear here[^\n]*\n$/);
  expect(backend.requests).toEqual([]);
  expect(readdirSync(folder)).not.toContain('spool');
});

test('follows npm start into the app, and adds no trace of npm', async () => {
  const files = {
    'package.json': JSON.stringify({ name: 'shop', scripts: { start: 'node app.cjs' } }),
    'app.cjs': `require('@org/otel').withSpan('work', () => {}); process.exitCode = 5;`,
  };
  const npm = process.platform === 'win32' ? ['cmd', '/c', 'npm'] : ['npm'];
  const env = { npm_config_update_notifier: 'false' };
  const { code, stdout } = await orgOtel(['dev', '--', ...npm, 'start'], { files, env }).exited;
  expect([code, stdout.match(/^trace /gm).length]).toEqual([5, 1]);
  expect(stdout).toMatch(/^shop +work /m);
});

const WAITING = `
  const { withSpan } = require('@org/otel');
  process.on('SIGINT', () => withSpan('clean up', () => setImmediate(process.exit, 3)));
  withSpan('start', () => {});
  setInterval(() => {}, 1000);
  console.log('own output');`;

test.each([
  ['SIGINT', { code: 3, signal: null }],
  ['SIGTERM', { code: null, signal: 'SIGTERM' }],
])('shows traces while the app runs, and after %s ends as the app does', async (signal, ending) => {
  const app = orgOtel(['dev', '--quiet', node, 'app.cjs'], { files: { 'app.cjs': WAITING } });
  await app.waitFor(/ start /);
  app.child.kill(signal);
  const result = await app.exited;
  expect(result).toMatchObject(ending);
  expect(result.stdout.includes('clean up')).toBe(signal === 'SIGINT');
  expect(result.stdout).not.toContain('own output');
});

test('takes spans from other processes on the port that it is given', async () => {
  const placeholder = await startReceiver({ protocol: 'http/json' });
  await placeholder.stop();
  const app = orgOtel(['dev', '--port', `${placeholder.port}`, node, '-e', 'process.stdin.resume()']);
  await app.waitFor(/Receiving/, 'stderr');
  await runApp({ source: `require('@org/otel').withSpan('elsewhere', () => {});`, env: placeholder.env });
  app.child.stdin.end();
  expect((await app.exited).stdout).toContain('elsewhere');
});

test('says so when no span arrived', async () => {
  const { code, stderr } = await orgOtel(['dev', '--', node, '-e', '0']).exited;
  expect([code, stderr]).toEqual([0, expect.stringContaining('No span arrived')]);
});

test('the demo shows one trace across three services, without the health check, and ends', async () => {
  const { code, stdout, stderr } = await runApp({ folder: root, entry: 'examples/demo.js', nodeArgs: [] });
  expect([code, stderr.trim().split('\n').length]).toEqual([0, 1]);
  expect(stdout).toMatch(/GET \/health +200/);
  expect(stdout).toMatch(/dropped its [1-9]\d* span/);

  // On a slow machine a trace may be printed in parts.
  const traces = new Map<string, string>();
  for (const [text, id] of stdout.matchAll(/^trace (\w+).*\n(?:.+\n)+/gm))
    traces.set(id, (traces.get(id) ?? '') + text);
  const [shipped, declined] = ['teapot', 'piano'].map((item) =>
    [...traces.values()].find((text) => text.includes(item)),
  );
  expect(traces.size).toBe(2);
  expect(shipped + declined).not.toContain('health');
  for (const line of [
    /^orders +POST \/orders/m,
    /^payments .*POST \/charges/m,
    /^worker .*process shipments/m,
    /INFO order shipped/,
  ]) {
    expect(shipped).toMatch(line);
  }
  expect(declined).toContain('✗ Error: card declined');
});
