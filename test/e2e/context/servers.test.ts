import { expect, test } from 'vitest';
import { observe } from '../../support/observe.ts';

test.each([
  [
    'http2',
    `http2.createServer((_, response) => (handle(), response.end()))`,
    `const session = http2.connect('http://127.0.0.1:' + port); session.request().resume().on('end', () => session.close())`,
  ],
  [
    'net',
    `net.createServer((socket) => (handle(), socket.end()))`,
    `net.connect(port, '127.0.0.1').resume()`,
  ],
])(
  'a server of %s inherits nothing from the span that started it, unless the guard is off',
  async (module, create, call) => {
    const source = `
    const ${module} = require('node:${module}');
    const { withSpan, withBaggage, getBaggage } = require('@org/otel');
    const handle = () => withSpan('handle', (span) => (console.log(JSON.stringify([!!span.parentSpanContext, !!getBaggage('phase')])), server.close()));
    const server = ${create};
    withBaggage({ phase: 'start-up' }, () => withSpan('start-up', () => void server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      ${call};
    })));`;
    expect((await observe({ source })).printed()).toEqual([[false, false]]);
    expect((await observe({ source, env: { OTEL_NODE_DISABLED_GUARDS: 'isolation' } })).printed()).toEqual([
      [true, true],
    ]);
  },
);

test('requests that are handed to another server, or pipelined and cut off, each end one span', async () => {
  const run = await observe({
    source: `
      const http = require('node:http');
      const inner = http.createServer((request, response) => {
        if (request.url === '/answered') response.end();
        if (request.url === '/last') client.destroy();
      });
      const outer = http.createServer((request, response) => inner.emit('request', request.resume(), response));
      outer.on('connection', (socket) => socket.on('close', () => outer.close()));
      let client;
      outer.listen(0, '127.0.0.1', () => {
        client = require('node:net').connect(outer.address().port, '127.0.0.1');
        client.write(['answered', 'answered', 'held', 'queued', 'last'].map((path) => 'GET /' + path + ' HTTP/1.1\\r\\nHost: shop\\r\\n\\r\\n').join(''));
      });`,
  });
  expect(run.named('GET').map((span) => span.attributes['leak_guard.reason'] ?? 'ended')).toEqual(
    Array(5).fill('ended'),
  );
  expect(new Set(run.named('GET').map((span) => span.traceId)).size).toBe(5);
});
