import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { runApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const TRACE = 'a1'.repeat(16);
const SPAN = 'b2'.repeat(8);

/** Answers with the names of the context headers that it got. */
async function startEcho() {
  const server = createServer(({ headers, url }, response) => {
    if (url === '/away')
      return response.writeHead(302, { location: `http://127.0.0.1:${server.address().port}` }).end();
    const names = Object.keys(headers).filter((name) => /trace|baggage|uber|b3/.test(name));
    response.setHeader('connection', 'close').end(names.sort().join(' '));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

const callBothHosts = `
  const http = require('node:http');
  const { text } = require('node:stream/consumers');
  const { produce, withBaggage } = require('@org/otel');
  const viaHttp = (url) => new Promise((resolve) => http.get(url, { family: 4 }, resolve)).then(text);
  const viaFetch = (url) => fetch(url).then((response) => response.text());
  withBaggage({ tenant: 'acme' }, async () => {
    const seen = [];
    for (const host of ['localhost', '127.0.0.1']) {
      for (const get of [viaHttp, viaFetch]) seen.push(await get('http://' + host + ':' + process.argv[2]));
    }
    seen.push(await viaFetch('http://localhost:' + process.argv[2] + '/away'));
    seen.push(produce({ system: 's', destination: 'd' }, (headers) => Object.keys(headers).sort().join(' ')));
    console.log(JSON.stringify(seen));
  });`;

const W3C = 'baggage traceparent';
const OTHERS = 'b3 uber-trace-id uberctx-tenant x-amzn-trace-id';
test.each([
  [{ OTEL_NODE_BAGGAGE_HOSTS: 'localhost' }, W3C, 'traceparent', W3C, /^$/],
  [{ OTEL_NODE_TRACE_HOSTS: 'localhost', OTEL_TRACES_SAMPLER: 'always_off' }, W3C, '', W3C, /^$/],
  [
    { OTEL_NODE_BAGGAGE_HOSTS: 'localhost', OTEL_PROPAGATORS: 'jaeger,xray,b3' },
    OTHERS,
    'b3 uber-trace-id x-amzn-trace-id',
    OTHERS,
    /^$/,
  ],
  [
    { OTEL_NODE_TRACE_HOSTS: 'http://localhost' },
    '',
    '',
    W3C,
    /OTEL_NODE_TRACE_HOSTS: .* is not a host name/,
  ],
])('%j limits what each host gets', async (env, byName, byAddress, message, warning) => {
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({
    source: callBothHosts,
    args: [`${await startEcho()}`],
    env: { ...receiver.env, ...env },
  });
  expect(stderr).toMatch(warning);
  expect(JSON.parse(stdout)).toEqual([byName, byName, byAddress, byAddress, byAddress, message]);
});

test('a process continues TRACEPARENT, but the requests that it serves do not', async () => {
  const receiver = await startReceiver();
  const { stderr } = await runApp({
    source: `
      require('@org/otel').withSpan('job', () => require('pino')().info('working'));
      const server = require('node:http').createServer((request, response) => response.end()).listen(0, '127.0.0.1', () => {
        const socket = require('node:net').connect(server.address().port, '127.0.0.1');
        socket.on('close', () => server.close()).resume().write('GET / HTTP/1.0\\r\\n\\r\\n');
      });`,
    env: {
      ...receiver.env,
      TRACEPARENT: `00-${TRACE}-${SPAN}-03`,
      TRACESTATE: '1st@=x',
      BAGGAGE: 'tenant=acme,token=secret',
      OTEL_NODE_BAGGAGE_KEYS: 'tenant',
    },
  });
  expect(stderr).toBe('');
  const [job, request] = ['job', 'GET'].map((name) => receiver.spans.find((span) => span.name === name));
  expect(job).toMatchObject({ traceId: TRACE, parentSpanId: SPAN, traceState: '1st@=x' });
  expect([job.flags & 3, job.attributes, receiver.logs[0].attributes]).toEqual([
    3,
    { tenant: 'acme' },
    { tenant: 'acme' },
  ]);
  expect(request.parentSpanId).toBe('');
});

test.each([
  ['both', true],
  [undefined, false],
])('with OTEL_NODE_ENV_CARRIER=%s, children get the context: %s', async (carrier, isWritten) => {
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({
    entry: 'app.mjs',
    source: `
      import { exec, execFileSync, execSync, spawnSync } from 'node:child_process';
      import { promisify } from 'node:util';
      import { withSpan } from '@org/otel';
      const script = 'echo "$TRACEPARENT"';
      await withSpan('build', async () => {
        const outputs = [
          (await promisify(exec)(script)).stdout,
          execSync(script),
          execFileSync('/bin/sh', ['-c', script], Object.freeze({ env: Object.freeze({}) })),
          spawnSync(script, { shell: true }).stdout,
          execSync(script, { env: { TRACEPARENT: 'mine' } }),
        ];
        console.log(JSON.stringify([...outputs.map((output) => String(output).trim()), 'TRACEPARENT' in process.env]));
      });`,
    env: { ...receiver.env, OTEL_NODE_ENV_CARRIER: carrier },
  });
  const { traceId, spanId } = receiver.spans.find((span) => span.name === 'build');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    ...Array(4).fill(isWritten ? `00-${traceId}-${spanId}-01` : ''),
    'mine',
    false,
  ]);
});

test('sampling rules pick by path and baggage, and the threshold is exported', async () => {
  const receiver = await startReceiver();
  const { stderr } = await runApp({
    source: `
      const server = require('node:http').createServer((request, response) => response.end()).listen(0, '127.0.0.1', async () => {
        for (const request of ['/health HTTP/1.0', '/health?paid=1 HTTP/1.0\\r\\nbaggage: plan=enterprise', '/orders HTTP/1.0']) {
          const socket = require('node:net').connect(server.address().port, '127.0.0.1');
          socket.resume().write('GET ' + request + '\\r\\n\\r\\n');
          await require('node:events').once(socket, 'close');
        }
        server.close();
      });`,
    env: {
      ...receiver.env,
      OTEL_TRACES_SAMPLER: 'parentbased_rules',
      OTEL_TRACES_SAMPLER_ARG:
        'attributes["baggage.plan"] == "enterprise" => 1; attributes["url.path"] == "/health" => 0',
    },
  });
  expect(stderr).toBe('');
  const requests = receiver.spans.filter((span) => span.kind === 2);
  expect(
    requests.map(({ attributes, traceState }) => [
      attributes['url.query'] ?? attributes['url.path'],
      traceState,
    ]),
  ).toEqual([
    ['paid=1', 'ot=th:0'],
    ['/orders', 'ot=th:0'],
  ]);
});

test('an adaptive sampler given to start() hears of failures', async () => {
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({
    source: `
      let time = 0;
      const { start, withSpan } = require('@org/otel');
      const { adaptiveSampler, parentBasedSampler } = require('@org/otel/samplers');
      start({ sampler: parentBasedSampler(adaptiveSampler(50, { now: () => time })) });
      for (let index = 0; index < 200; index++) withSpan('a', (span) => span.setStatus({ code: 2 }));
      time = 1000;
      console.log(withSpan('b', (span) => span.spanContext().traceState?.serialize()));`,
    nodeArgs: [],
    env: receiver.env,
  });
  expect([stdout, stderr]).toEqual(['ot=th:0\n', '']);
});

test.each(['always_on', 'always_off'])('under %s, a gRPC call is judged by its host', async (sampler) => {
  const receiver = await startReceiver();
  const { stdout, stderr } = await runApp({
    source: `
      const grpc = require('@grpc/grpc-js');
      const same = (bytes) => bytes;
      const coding = { requestSerialize: same, requestDeserialize: same, responseSerialize: same, responseDeserialize: same };
      const service = { echo: { path: '/test.Echo/Echo', requestStream: false, responseStream: false, ...coding } };
      const server = new grpc.Server();
      server.addService(service, { echo: (call, done) => done(null, Buffer.from(String(call.metadata.get('traceparent').length))) });
      server.bindAsync('127.0.0.1:0', grpc.ServerCredentials.createInsecure(), async (error, port) => {
        const Client = grpc.makeGenericClientConstructor(service, 'Echo');
        for (const host of ['127.0.0.1', 'localhost']) {
          const client = new Client(host + ':' + port, grpc.credentials.createInsecure(), { 'grpc.enable_http_proxy': 0, 'grpc.service_config_disable_resolution': 1 });
          console.log(await new Promise((resolve) => client.echo(Buffer.alloc(0), (failure, reply) => resolve(String(failure ?? reply)))));
          client.close();
        }
        server.forceShutdown();
      });`,
    env: { ...receiver.env, OTEL_NODE_TRACE_HOSTS: '127.0.0.1', OTEL_TRACES_SAMPLER: sampler },
  });
  expect([stdout, stderr]).toEqual(['1\n0\n', '']);
});

test("a load balancer's X-Ray root names the trace, unless there is a parent", async () => {
  const receiver = await startReceiver();
  const root = `Self=1-00000001-${'0'.repeat(23)}1;Root=1-C3C3C3C3-${'c3'.repeat(12)}`;
  const { stderr } = await runApp({
    source: `const { consume, withSpan } = require('@org/otel');
      const take = (destination, headers) => consume({ system: 'a', destination, headers }, () => {
        if (destination === 'root') withSpan('apart', { root: true }, () => {});
      });
      take('root', { 'X-Amzn-Trace-Id': '${root}' });
      take('both', { 'X-Amzn-Trace-Id': '${root}', traceparent: '00-${TRACE}-${SPAN}-01' });
      take('long', { 'X-Amzn-Trace-Id': '${root}0' });`,
    env: { ...receiver.env, OTEL_PROPAGATORS: 'tracecontext,xray' },
  });
  const fresh = expect.not.stringMatching(/^(c3){16}/);
  expect(stderr).toBe('');
  expect(receiver.spans.map(({ name, traceId, parentSpanId }) => [name, traceId, parentSpanId])).toEqual([
    ['apart', fresh, ''],
    ['process root', 'c3'.repeat(16), ''],
    ['process both', TRACE, SPAN],
    ['process long', fresh, ''],
  ]);
});
