import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { makeProject, root, runApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const typedApp = `
  import { consume, consumeBatch, produce, traced, withBaggage, withSpan } from '@org/otel';

  class Cart {
    items = 2;
    @traced()
    async total(price: number): Promise<number> { return this.items * price; }
    @traced('named', { attributes: { a: 1 } })
    static make(): Cart { return new Cart(); }
  }
  void Cart.make().total(3).then(console.log);

  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void };
  export function checkTypes<T>(generic: () => T, query: PromiseLike<string> & { where(): void }): T {
    const queue = { system: 's', destination: 'd' };
    typeOf(withSpan('a', (span) => span.isRecording())).is<boolean>(true);
    typeOf(withSpan('a', {}, async () => 1)).is<Promise<number>>(true);
    typeOf(withSpan('a', () => query)).is<Promise<string>>(true);
    typeOf(withSpan('a', () => JSON.parse(''))).is<any>(true);
    typeOf(withBaggage({ a: 1 }, () => 'text')).is<string>(true);
    typeOf(traced('a', (x: number) => [x])).is<(x: number) => number[]>(true);
    typeOf(produce(queue, (headers) => headers)).is<Record<string, string>>(true);
    typeOf(consumeBatch({ ...queue, headers: [{}] }, async () => {})).is<Promise<void>>(true);
    // @ts-expect-error: there is no such relation
    consume({ ...queue, headers: {}, relation: 'child' }, () => {});
    return withSpan('a', generic);
  }`;

test.each([false, true])(
  'the helpers are typed, and decorate with experimentalDecorators: %s',
  async (experimentalDecorators) => {
    const shared = {
      experimentalDecorators,
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      types: ['node'],
      skipLibCheck: true,
    };
    const project = (options) =>
      JSON.stringify({ compilerOptions: { ...shared, ...options }, files: ['app.mts'] });
    const folder = makeProject({
      'app.mts': typedApp,
      // `npm test` builds no declarations, so the types come from the source.
      'check.json': project({
        noEmit: true,
        allowImportingTsExtensions: true,
        paths: { '@org/otel': [join(root, 'src/helpers/index.ts')] },
      }),
      'emit.json': project({ noCheck: true }),
    });
    for (const file of ['check.json', 'emit.json']) {
      const { stdout } = await promisify(execFile)(join(root, 'node_modules/.bin/tsc'), ['-p', file], {
        cwd: folder,
      }).catch((error) => ({ stdout: error.stdout || error.message }));
      expect(stdout).toBe('');
    }
    const receiver = await startReceiver();
    expect(await runApp({ folder, entry: 'app.mjs', env: receiver.env })).toMatchObject({
      stdout: '6\n',
      stderr: '',
    });
    expect(receiver.spans.map(({ name, attributes }) => [name, attributes])).toEqual([
      ['named', { a: 1 }],
      ['Cart.total', {}],
    ]);
  },
);

test('a rejection that nobody handles still ends the process', async () => {
  const source = `require('@org/otel').withSpan('a', async () => { throw new Error('forgotten'); });`;
  expect(await runApp({ source, nodeArgs: [] })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Error: forgotten'),
  });
});

test("an instrumentation's producer span merges into the helper's, while that is open and of the same system", async () => {
  const receiver = await startReceiver();
  const { stderr } = await runApp({
    source: `
      const { SpanKind, trace } = require('@opentelemetry/api');
      const { produce } = require('@org/otel');
      const publish = (name, system) => {
        const attributes = { 'messaging.system': system, from: name };
        trace.getTracer('client').startActiveSpan(name, { kind: SpanKind.PRODUCER, attributes }, (span) => {
          trace.getTracer('http').startSpan('under ' + name).end();
          span.end();
        });
      };
      produce({ system: 'aws_sqs', destination: 'orders' }, () => {
        publish('merged', 'aws.sqs');
        publish('other', 'kafka');
        setImmediate(publish, 'late', 'aws.sqs');
      });`,
    env: receiver.env,
  });
  expect(stderr).toBe('');
  const producers = receiver.spans
    .filter((span) => span.kind === 4)
    .sort((a, b) => a.name.localeCompare(b.name));
  expect(producers.map((span) => span.name)).toEqual(['late', 'other', 'send orders']);
  expect(producers[2].attributes).toMatchObject({ 'messaging.system': 'aws_sqs', from: 'merged' });
  expect(receiver.spans.find((span) => span.name === 'under merged').parentSpanId).toBe(producers[2].spanId);
});

test('a consumer span that the helper holds open is still exported at exit', async () => {
  const receiver = await startReceiver();
  await runApp({
    source: `
      const { SpanKind, trace } = require('@opentelemetry/api');
      trace.getTracer('client').startActiveSpan('delivery', { kind: SpanKind.CONSUMER }, (span) => {
        require('@org/otel').consume({ system: 's', destination: 'orders', headers: {} }, () => new Promise(() => {}));
        span.end();
      });
      process.exit();`,
    env: { ...receiver.env, OTEL_NODE_EXIT_TIMEOUT: '30000' },
  });
  expect(receiver.spans.map((span) => [span.name, span.scope.name])).toEqual([['process orders', 'client']]);
});
