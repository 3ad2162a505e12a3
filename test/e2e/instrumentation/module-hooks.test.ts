import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { appNode, makeProject, PRELOAD } from '../../support/app.ts';
import { observe } from '../../support/observe.ts';

const SERVE = {
  fastify: `
    const app = Fastify();
    app.get('/orders/:id', async () => ({}));
    app.listen({ port: 0, host: '127.0.0.1' }).then(() => call(app.server));`,
  koa: `
    const router = new Router().get('/orders/:id', (context) => { context.body = {}; });
    const server = new Koa().use(router.routes()).listen(0, '127.0.0.1', () => call(server));`,
  express: `
    const server = express().use('/orders', express.Router().get('/:id', (_, response) => response.json({})))
      .listen(0, '127.0.0.1', () => call(server));`,
};
const CALL = `
  async function call(server) {
    await (await fetch('http://127.0.0.1:' + server.address().port + '/orders/7')).text();
    server.close().closeAllConnections();
  }`;
const IMPORTS = {
  fastify: { Fastify: 'fastify' },
  koa: { Koa: 'koa', Router: '@koa/router' },
  express: { express: 'express' },
};

function appOf(framework: string, entry: string) {
  const imports = Object.entries(IMPORTS[framework]).map(([name, from]) =>
    entry.endsWith('.cjs') ? `const ${name} = require('${from}');` : `import ${name} from '${from}';`,
  );
  return {
    entry,
    source: `${imports.join('')}${entry.endsWith('ts') ? 'const typed: number = 1;' : ''}${SERVE[framework]}${CALL}`,
  };
}

function expectOneRoutedRequest(run) {
  expect(run.spans.filter((span) => span.kind === 2)).toMatchObject([
    { name: 'GET /orders/:id', attributes: { 'http.route': '/orders/:id' } },
  ]);
  expect(run.named('GET')).toHaveLength(1);
}

test.each(
  Object.keys(SERVE).flatMap((framework) => ['app.cjs', 'app.mjs'].map((entry) => [framework, entry])),
)('%s in %s names its server span by the route', async (framework, entry) => {
  const run = await observe(appOf(framework, entry));
  expectOneRoutedRequest(run);
  expect(run.stderr).toBe('');
});

test.each([
  ['type stripping', 'app.mts', PRELOAD],
  ['tsx, as an ES module', 'app.mts', ['--import', 'tsx', ...PRELOAD]],
  ['tsx, as CommonJS', 'app.cts', ['--import', 'tsx', '--import', '@org/otel/register']],
  ['the tsx command', 'app.mts', ['../node_modules/.bin/tsx', ...PRELOAD]],
])('TypeScript is traced under %s', async (_how, entry, nodeArgs) => {
  expectOneRoutedRequest(await observe({ ...appOf('express', entry), nodeArgs }));
});

test('a library that is a true ES module is patched, also when imported late', async () => {
  const run = await observe({
    entry: 'app.cjs',
    files: {
      'node_modules/openai/package.json':
        '{ "name": "openai", "version": "5.0.0", "exports": "./index.mjs" }',
      'node_modules/openai/index.mjs': `
        const method = () => class { async create() { return { id: 'r1', choices: [] }; } };
        export class OpenAI { static OpenAI = this; static Chat = { Completions: method() }; static Embeddings = method(); static Responses = method(); }
        export default OpenAI;`,
    },
    source: `import('openai').then(({ OpenAI }) => new OpenAI.Chat.Completions().create({ model: 'small', messages: [] }));`,
  });
  expect(run.span('chat small').attributes).toMatchObject({ 'gen_ai.response.id': 'r1' });
  expect(run.stderr).toBe('');
});

test.each(['app.cjs', 'app.mjs'])(
  "the user's own instrumentations work in %s, and replace ours of that name",
  async (entry) => {
    const { source } = appOf('express', entry);
    const run = await observe({
      entry,
      nodeArgs: ['--require', './telemetry.cjs'],
      source: `${entry === 'app.cjs' ? "const billing = require('billing');" : "import billing from 'billing';"} billing.charge(); ${source}`,
      files: {
        'node_modules/billing/package.json': '{ "name": "billing", "version": "1.0.0" }',
        'node_modules/billing/index.js': 'exports.charge = () => {};',
        'telemetry.cjs': `
        const { InstrumentationBase, InstrumentationNodeModuleDefinition } = require('@opentelemetry/instrumentation');
        const { ExpressInstrumentation } = require('@opentelemetry/instrumentation-express');
        class Billing extends InstrumentationBase {
          init() {
            return new InstrumentationNodeModuleDefinition('billing', ['1'], (exports) => {
              this._wrap(exports.default ?? exports, 'charge', () => () => this.tracer.startSpan('charge').end());
              return exports;
            });
          }
        }
        require('@org/otel').start({
          instrumentations: [new Billing('billing', '1', {}), new ExpressInstrumentation({ spanNameHook: (info) => 'own ' + info.layerType })],
        });`,
      },
    });
    expectOneRoutedRequest(run);
    expect(run.span('charge').scope.name).toBe('billing');
    expect(
      run.spans
        .filter((span) => span.scope.name.endsWith('express'))
        .map((span) => span.name)
        .sort(),
    ).toEqual(['own request_handler', 'own router']);
  },
);

test.each([
  ['index.js', `exports.handler = async () => 'done';`],
  ['index.mjs', `export const handler = async () => 'done';`],
])('a Lambda handler in %s is wrapped, and flushed before it returns', async (file, code) => {
  const folder = makeProject({
    [file]: code,
    'app.cjs': `
      (${file === 'index.js' ? "Promise.resolve(require('./index.js'))" : "import(require('node:path').resolve('index.mjs'))"})
        .then(({ handler }) => handler({}, { functionName: 'orders', awsRequestId: '1', invokedFunctionArn: 'arn:aws:lambda:r:1:function:orders' }))
        .then(() => console.log(require('@org/otel').stats().traces.delivered));`,
  });
  const run = await observe({ folder, env: { LAMBDA_TASK_ROOT: folder, _HANDLER: 'index.handler' } });
  expect(run.span('orders').kind).toBe(2);
  expect(run.printed()).toEqual([1]);
});

test('builtins are traced however they are reached, and keep their shape', async () => {
  const run = await observe({
    entry: 'app.mjs',
    env: { OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,net,dns,fs' },
    source: `
      import { connect } from 'node:net';
      import { lookup } from 'node:dns/promises';
      import { withSpan } from '@org/otel';
      const http = process.getBuiltinModule('http');
      const server = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1', () => withSpan('job', async () => {
        await lookup('localhost');
        (await import('node:fs')).statSync('.');
        const { port } = server.address();
        connect(port, '127.0.0.1').end().resume();
        http.request({ port, host: '127.0.0.1' }, () => server.close().closeAllConnections()).on('error', () => {}).end();
        console.log(JSON.stringify([http.request.name, http.get.length]));
      }));`,
  });
  const children = run.spans
    .filter((span) => span.parentSpanId === run.span('job').spanId)
    .map((span) => span.name);
  expect(children).toEqual(expect.arrayContaining(['dns.lookup', 'fs statSync', 'tcp.connect', 'GET']));
  expect(run.printed()).toEqual([['request', 3]]);
});

test('start() after the imports still traces what it can reach', async () => {
  const { source } = appOf('express', 'app.mjs');
  const started = source.replace('const server', "(await import('@org/otel')).start(); const server");
  expectOneRoutedRequest(await observe({ entry: 'app.mjs', nodeArgs: [], source: started }));
});

test('an instrumentation that fails on its library is reported, and the app runs on', async () => {
  const run = await observe({
    files: {
      'node_modules/express/package.json': '{ "version": "5.0.0" }',
      'node_modules/express/index.js': 'exports.odd = 1;',
    },
    source: `console.log(JSON.stringify(require('express')))`,
  });
  expect(run.printed()).toEqual([{ odd: 1 }]);
  expect(run.stderr).toContain('Could not instrument express');
});

test.each([appNode, ...['/usr/bin/node'].filter(existsSync)])(
  'an import sees the exports that an instrumentation replaced, on %s',
  async (node) => {
    const run = await observe({
      node,
      entry: 'app.mjs',
      files: {
        'node_modules/dataloader/package.json': '{ "name": "dataloader", "version": "2.2.3" }',
        'node_modules/dataloader/index.js': `
          module.exports = function Loader(batch) { this._batchLoadFn = batch; };
          for (const name of ['load', 'loadMany', 'prime', 'clear', 'clearAll']) module.exports.prototype[name] = () => {};`,
      },
      source: `import Loader from 'dataloader'; await new Loader(async (keys) => keys)._batchLoadFn([1]);`,
    });
    expect(run.named('dataloader.batch')).toHaveLength(1);
  },
);
