// Serves ordinary and awkward requests from itself, one at a time. Each has its own trace id, made of its index.
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const net = require('node:net');
const tls = require('node:tls');
const express = require('express');

const get = (target, ...headers) => [`GET ${target} HTTP/1.1`, 'Host: shop.test', ...headers];
const REQUESTS = [
  ...[
    '/',
    '/a/b.json',
    '/a/../b',
    '/a/./b',
    '/.well-known/x',
    '//evil/x',
    '/a%2e%2E/%zz',
    '/a\\b',
    '/caf\xe9',
    '/{a}|^`',
    '/a#b',
  ].map((path) => get(path)),
  ...[
    '?',
    '?a=1&b=2',
    '?a',
    '?a=b c'.replace(' ', '%20'),
    '?a=~&b=+',
    '?sig=s&x=1&sig=t',
    '?X-Amz-Signature=s',
    '??a=1',
    '?a=1#b',
    '?%73ig=s',
  ].map((query) => get(`/q${query}`)),
  get('http://other.test:81/absolute?x=1'),
  ['OPTIONS * HTTP/1.1', 'Host: shop.test'],
  ['PURGE /cache HTTP/1.1', 'Host: shop.test:8080', 'User-Agent: agent/1.0'],
  ['HEAD / HTTP/1.1', 'Host: [::1]:81'],
  ['GET / HTTP/1.1', 'Host: [::1]'],
  ['GET /old HTTP/1.0'],
  get('/', 'X-Forwarded-For: 203.0.113.7, 10.0.0.1'),
  get('/', 'X-Forwarded-For: 203.0.113.7:444', 'X-Forwarded-Host: public.test', 'X-Forwarded-Proto: https'),
  get('/', 'X-Forwarded-For: 2001:db8::1', 'X-Forwarded-Host: public.test:8443'),
  get('/', 'X-Forwarded-For: Unknown', 'X-Forwarded-Host: public.test'),
  get('/', 'Forwarded: for="[2001:db8::1]:4711";host=public.test;proto=https, for=10.0.0.1'),
  get('/', 'Forwarded: proto=http, for=_hidden;host="public.test:81"', 'X-Forwarded-For: 203.0.113.7'),
  get('/', 'Forwarded: ;;=bad', 'X-Forwarded-For: 203.0.113.7'),
  get('/', 'tracestate: vendor=1', 'baggage: tenant=a'),
  ...[204, 404, 500, 503, 600].map((status) => get(`/status/${status}`)),
  get('/abort'),
  get('/destroy'),
  get('/write-after-end'),
  get('/throw'),
  get('/socket', 'Connection: Upgrade', 'Upgrade: websocket'),
  ['POST /upload HTTP/1.1', 'Host: shop.test', 'Expect: 100-continue', 'Content-Length: 0'],
  get('/shop/orders/7'),
  get('/shop/orders/7/fail'),
  get('/shop/missing'),
];

const orders = express.Router();
orders.get('/:id', (_request, response) => response.json({}));
orders.get('/:id/fail', () => {
  throw new Error('no such order');
});
const app = express().set('env', 'test').use(express.json()).use('/shop/orders', orders);

let client;
function handle(request, response) {
  if (request.url.startsWith('/shop')) return app(request, response);
  if (request.url === '/abort') return client.destroy();
  if (request.url === '/destroy') return response.destroy();
  if (request.url === '/throw') {
    process.once('uncaughtException', () => client.destroy());
    throw new RangeError('thrown');
  }
  response.statusCode = Number(/status\/(\d+)/.exec(request.url)?.[1] ?? 200);
  response.on('error', () => {}).end();
  if (request.url === '/write-after-end') response.write('late');
}

async function main() {
  const [key, cert, ca] = process.argv.slice(2).map((file) => readFileSync(file));
  let count = 0;
  for (const server of [http.createServer(handle), https.createServer({ key, cert }, handle)]) {
    server.on('upgrade', (_request, socket) => socket.destroy());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const address = { host: '127.0.0.1', port: server.address().port, ca };
    const isSecure = server instanceof https.Server;
    for (const lines of REQUESTS) {
      client = (isSecure ? tls : net).connect(address).on('error', () => {});
      const traceparent = `traceparent: 00-${String(++count).padStart(32, '0')}-00000000000000aa-01`;
      client.resume().write([...lines, traceparent, 'Connection: close', '', ''].join('\r\n'), 'latin1');
      await new Promise((resolve) => client.on('close', resolve));
    }
    const [response] = await once(
      (isSecure ? https : http).get({ ...address, path: '/status/502?sig=s', agent: false }),
      'response',
    );
    await once(response.resume(), 'end');
    await once(server.close(), 'close');
  }
}

main();
