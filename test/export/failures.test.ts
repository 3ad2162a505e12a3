import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { otlp, recordNamed, setUp, span } from './support.ts';

async function lineFor(settings) {
  const { open, lines } = setUp();
  const queue = open(settings);
  queue.send([span('one')]);
  await queue.flush();
  expect(lines.length).toBeLessThanOrEqual(1);
  return lines[0];
}

const trusting = ({ certificates }) => ({ tls: certificates ? { ca: { file: certificates.ca } } : {} });

describe.each([
  ['grpc', 'http/protobuf'],
  ['http/protobuf', 'grpc'],
])('%s', (protocol, other) => {
  test.each([false, true])("on the other protocol's port, with TLS %s", async (tls) => {
    const receiver = await startReceiver({ protocol: other, tls });
    expect(await lineFor(otlp(receiver.url, protocol, trusting(receiver)))).toContain(
      `Set OTEL_EXPORTER_OTLP_PROTOCOL=${other},`,
    );
  });

  test('TLS against plain text, and the reverse', async () => {
    const [plain, secure] = await Promise.all([false, true].map((tls) => startReceiver({ protocol, tls })));
    expect(await lineFor(otlp(plain.url.replace('http:', 'https:'), protocol))).toMatch(
      /does not use TLS.*Use http:\/\/ in OTEL_EXPORTER_OTLP_ENDPOINT/,
    );
    expect(await lineFor(otlp(secure.url.replace('https:', 'http:'), protocol))).toMatch(
      /expects TLS.*Use https:\/\/ in OTEL_EXPORTER_OTLP_ENDPOINT/,
    );
  });

  test('certificates that are untrusted, missing or unreadable', async () => {
    const receiver = await startReceiver({ protocol, tls: 'mutual' });
    const { ca, clientCert, clientKey } = receiver.certificates;
    const withTls = (tls) => lineFor(otlp(receiver.url, protocol, { tls }));
    const client = { certificate: { file: clientCert }, key: { pem: readFileSync(clientKey, 'utf8') } };
    expect(await withTls(client)).toMatch(/not trusted.*OTEL_EXPORTER_OTLP_CERTIFICATE/);
    expect(await withTls({ ca: { file: ca } })).toMatch(
      /wants a client certificate.*OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE/,
    );
    expect(await withTls({ ca: { file: `${ca}.gone` } })).toMatch(
      /CA certificate .*\.gone cannot be read \(ENOENT\)/,
    );
    expect(await withTls({ ...client, ca: { file: ca }, serverName: 'other.test' })).toMatch(/not trusted/);
    expect(await withTls({ ...client, skipVerify: true })).toBeUndefined();
    const utf16 = Buffer.from(`\ufeff${readFileSync(ca, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(
      await withTls({ ...client, ca: { file: path.join(makeProject({ 'ca.pem': utf16 }), 'ca.pem') } }),
    ).toBeUndefined();
  });

  test('401 names the variable, and no credential even if the server echoes it', async () => {
    const respond = ({ headers }) => ({
      status: 401,
      message: `bad ${headers.authorization.slice(7)} \u001b[2J`,
    });
    const receiver = await startReceiver({ protocol, respond });
    const settings = otlp(receiver.url.replace('//', '//user:hunter2@'), protocol, {
      headers: { authorization: 'Bearer s3cr3t' },
    });
    const line = await lineFor(settings);
    expect(line).toMatch(
      /refused our credentials.*bad \*\*\*.*Check OTEL_EXPORTER_OTLP_HEADERS\. The batch is lost/,
    );
    expect(line).not.toMatch(/s3cr3t|hunter2|\u001b/);
    expect(await lineFor({ ...settings, id: 'otlp/vendor' })).toContain(
      'Check exporters.otlp/vendor.headers',
    );
    expect(await lineFor({ ...settings, headers: { 'x-key': 's3cr3t\n' } })).toMatch(
      /^(?!.*s3cr3t).*settings cannot be used.*x-key/,
    );
  });

  test('a server that hangs', async () => {
    const receiver = await startReceiver({ protocol, respond: () => 'hang' });
    expect(await lineFor(otlp(receiver.url, protocol, { timeout: 100 }))).toMatch(
      /no answer in 100 ms.*OTEL_EXPORTER_OTLP_TIMEOUT/,
    );
  });
});

test.each([
  ['/v1/traces/v1/traces', 'Remove /v1/traces from OTEL_EXPORTER_OTLP_ENDPOINT'],
  ['/traces', 'OTEL_EXPORTER_OTLP_TRACES_ENDPOINT is used as it is, so it usually ends in /v1/traces'],
  ['/v1/traces', 'or set OTEL_TRACES_EXPORTER=none'],
])('a 404 at %s', async (urlPath, remedy) => {
  const receiver = await startReceiver({ respond: () => ({ status: 404 }) });
  expect(await lineFor(otlp('', 'http/protobuf', { url: receiver.url + urlPath }))).toContain(remedy);
});

test('the signals of one server share a line for its outage and a line for its recovery', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  await receiver.stop();
  const { open, lines } = setUp();
  const queues = Object.entries(recordNamed).map(([signal, record]) => {
    const queue = open(otlp(receiver.url, 'grpc', {}, signal), signal);
    queue.send([record('one')]);
    return queue;
  });
  await Promise.all(queues.map((queue) => queue.flush()));
  await receiver.restart();
  for (const queue of queues) void queue.flush();
  await Promise.all(queues.map((queue) => queue.checkpoint()));
  expect(lines).toEqual([
    `[@org/otel] Cannot export to ${receiver.url}: the connection was refused (connect ECONNREFUSED 127.0.0.1:${receiver.port}). Start a Collector there, or change OTEL_EXPORTER_OTLP_ENDPOINT. Retrying.`,
    `[@org/otel] Export to ${receiver.url} works again.`,
  ]);
});
