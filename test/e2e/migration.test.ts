import { expect, test } from 'vitest';
import type { AppOptions } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { observe } from '../support/observe.ts';

const APP = `
const http = require('node:http');
const server = http.createServer((request, response) => response.end()).listen(0, '127.0.0.1', async () => {
  for (const path of ['/health', '/orders']) {
    await new Promise((resolve) =>
      http.get({ host: '127.0.0.1', port: server.address().port, path, agent: false }, (response) => response.resume().on('end', resolve)));
  }
  server.close();
});`;
const LOCAL = { OTEL_NODE_RESOURCE_DETECTORS: 'env,host,os,process,serviceinstance' };

/** The client's spans are left out: they are not the server's part of the trace. */
async function served(options: AppOptions) {
  const { spans, metrics } = await observe({ source: APP, ...options, env: { ...LOCAL, ...options.env } });
  const servers = spans.filter(({ kind }) => kind === 2);
  return {
    paths: servers.map(({ attributes }) => attributes['url.path']),
    service: servers[0]?.resource['service.name'],
    sendsArguments: 'process.command_args' in spans[0].resource,
    countsItself: metrics.some(({ name }) => name.startsWith('otel.sdk.')),
  };
}

test('the two preloads differ as the page says', async () => {
  const commands = codeBlocks('docs/migration.md', 'diff')[0].trim().split('\n');
  const [before, after] = await Promise.all(
    commands.map((line) =>
      served({ nodeArgs: line.split(' ').slice(1, -1), files: { 'package.json': '{ "name": "shop" }' } }),
    ),
  );
  const paths = ['/health', '/orders'];
  expect(before).toEqual({
    paths,
    service: expect.stringMatching(/^unknown_service:/),
    sendsArguments: true,
    countsItself: false,
  });
  expect(after).toEqual({ paths, service: 'shop', sendsArguments: false, countsItself: true });
});

const [handWritten, withStart] = codeBlocks('docs/migration.md', 'js');
const tracing = (text: string) => ({
  files: { 'tracing.cjs': text },
  nodeArgs: ['--require', './tracing.cjs'],
});
const variables = [...codeBlocks('docs/migration.md', 'sh')[0].matchAll(/^(\w+)='(.*)'$/gm)];

test.each([
  ['the hand-written file', tracing(handWritten)],
  ['variables', { env: Object.fromEntries(variables.map(([, name, value]) => [name, value])) }],
  ['start()', tracing(withStart)],
  ['withRules()', tracing(codeBlocks('docs/fitting-in.md', 'js', 'Your own NodeSDK')[0])],
])('health checks are left out by %s', async (_name, options) => {
  expect(await served(options)).toMatchObject({ paths: ['/orders'], service: 'checkout' });
});
