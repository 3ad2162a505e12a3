import { once } from 'node:events';
import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { PRELOAD } from '../support/app.ts';
import { observe } from '../support/observe.ts';

const source = `require('@org/otel').withSpan('work', () => console.log(process.pid))`;

/** Sends every connection that is not to 127.0.0.1 to a mock there, so that no test can reach a metadata address. */
const DIVERT = `
  const net = require('node:net');
  const { connect } = net.Socket.prototype;
  net.Socket.prototype.connect = function (...given) {
    const [options] = given.flat();
    if (options.host !== '127.0.0.1') Object.assign(options, { host: '127.0.0.1', port: Number(process.env.MOCK_PORT), path: undefined });
    return connect.apply(this, given);
  };`;

async function withCloud(answer: (url: string) => unknown, env: Record<string, string>) {
  const asked: string[] = [];
  const mock = createServer((request, response) => {
    asked.push(request.url!);
    const body = answer(request.url!);
    response.writeHead(body === undefined ? 404 : 200, { 'metadata-flavor': 'Google', connection: 'close' });
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(mock, 'listening');
  onTestFinished(() => void mock.close());
  const { port } = mock.address() as any;
  const run = await observe({
    source: `require('node:http'); require('node:net'); ${source}`,
    files: { 'divert.cjs': DIVERT },
    nodeArgs: ['--require', './divert.cjs', ...PRELOAD],
    env: { MOCK_PORT: `${port}`, GCE_METADATA_HOST: `127.0.0.1:${port}`, ...env },
  });
  return { ...run, asked };
}

test('by default: the local detectors, no arguments, and no network', async () => {
  const { asked } = await withCloud(() => undefined, {});
  expect(asked).toEqual([]);
  const run = await observe({
    files: {
      'package.json': '\uFEFF{ "name": "shop", "version": "2.0.0" }',
      'dist/package.json': '{ "type": "commonjs" }',
    },
    entry: 'dist/app.js',
    source,
    args: ['--password=hunter2'],
  });
  const { resource } = run.span('work');
  expect(resource).toMatchObject({
    'service.name': 'shop',
    'service.version': '2.0.0',
    'service.instance.id': expect.stringMatching(
      /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/,
    ),
    'host.name': hostname(),
    'os.type': expect.any(String),
    'process.pid': Number(run.stdout),
    'telemetry.sdk.language': 'nodejs',
    'telemetry.distro.name': '@org/otel',
  });
  expect(JSON.stringify(resource)).not.toContain('hunter2');
});

test('the environment wins, and detectors can be chosen', async () => {
  const env = {
    OTEL_RESOURCE_ATTRIBUTES: 'service.name=lost,team=a%20b',
    OTEL_SERVICE_NAME: 'won',
    OTEL_NODE_RESOURCE_DETECTORS: 'env,commandargs',
  };
  const { resource } = (await observe({ source, env, args: ['--flag'] })).span('work');
  expect(resource).toMatchObject({
    'service.name': 'won',
    team: 'a b',
    'process.command_args': expect.arrayContaining(['--flag']),
  });
  expect(resource).not.toHaveProperty(['host.name']);
});

test.each([
  ['aws', 'aws', (url) => (url.endsWith('document') ? { instanceId: 'i-1', region: 'r-1' } : 'text')],
  ['azure', 'azure', () => ({ vmId: 'i-1', location: 'r-1' })],
  [
    'alibaba',
    'alibaba_cloud',
    (url) => (url.endsWith('document') ? { 'instance-id': 'i-1', 'region-id': 'r-1' } : 'text'),
  ],
  [
    'gcp',
    'gcp',
    (url) =>
      url.includes('attributes') ? undefined : url.endsWith('zone') ? 'projects/1/zones/r-1-a' : 'i-1',
  ],
])('%s, when named, describes even the first span and makes none', async (name, provider, answer) => {
  const run = await withCloud(answer, { OTEL_NODE_RESOURCE_DETECTORS: name });
  expect(run.spans).toMatchObject([
    { name: 'work', resource: { 'cloud.provider': provider, 'host.id': 'i-1', 'cloud.region': 'r-1' } },
  ]);
});

test('a detector that never answers holds back neither the app nor its spans', async () => {
  const run = await observe({
    nodeArgs: [],
    source: `require('@org/otel').start({ resourceDetectors: [{ detect: () => ({ attributes: { slow: new Promise(() => {}) } }) }] }); ${source}`,
  });
  expect(run.span('work').resource).not.toHaveProperty('slow');
});
