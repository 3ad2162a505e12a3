import { describe, expect, test } from 'vitest';
import { runApp } from './app.ts';
import { PROTOCOLS, startReceiver } from './receiver.ts';

// Upstream's own SDK is the sender, so that the receiver is checked against something that is not ours.
const source = `
  const { NodeSDK } = require('@opentelemetry/sdk-node');
  const { logs, metrics, trace } = require('@opentelemetry/api');
  const sdk = new NodeSDK({ autoDetectResources: false, serviceName: 'shop' });
  sdk.start();
  trace.getTracer('library', '1.2').startActiveSpan('work', { attributes: { count: 2, list: [0.5] } }, (span) => {
    logs.getLogger('library').emit({ body: { ok: true }, severityNumber: 9 });
    span.addEvent('step').setStatus({ code: 2, message: 'broken' }).end();
  });
  metrics.getMeter('library').createHistogram('size').record(7, { unit: 'box' });
  sdk.shutdown().catch(() => {});
`;
const send = (env) => runApp({ source, nodeArgs: [], env });

describe.each(PROTOCOLS)('%s', (protocol) => {
  test('decodes all three signals, through gzip and mutual TLS, after a restart and a refusal', async () => {
    const receiver = await startReceiver({ protocol, tls: 'mutual' });
    await receiver.stop();
    await receiver.restart();
    const firstTry =
      protocol === 'grpc' ? { partialSuccess: { rejected: 0 } } : { status: 503, retryAfter: 1 };
    receiver.respond = (_request, index) => (index === 0 ? firstTry : undefined);
    await send({ ...receiver.env, OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip' });

    expect(receiver.errors).toEqual([]);
    expect(receiver.requests).toHaveLength(protocol === 'grpc' ? 3 : 4);
    expect(receiver.requests[0]).toMatchObject({ protocol, compressed: true, accepted: protocol === 'grpc' });
    expect(receiver.spans).toMatchObject([
      {
        name: 'work',
        parentSpanId: '',
        attributes: { count: 2, list: [0.5] },
        events: [{ name: 'step' }],
        status: { code: 2, message: 'broken' },
        resource: { 'service.name': 'shop' },
        scope: { name: 'library', version: '1.2' },
      },
    ]);
    expect(receiver.spans[0].raw.attributes[0]).toEqual({ key: 'count', value: { intValue: '2' } });
    expect(receiver.logs).toMatchObject([{ body: { ok: true }, spanId: receiver.spans[0].spanId }]);
    expect(receiver.metrics.find((metric) => metric.name === 'size')).toMatchObject({
      type: 'histogram',
      points: [{ count: 1, sum: 7, attributes: { unit: 'box' } }],
    });
  });
});

test('resets a connection on request, and refuses JSON that is not OTLP', async () => {
  const receiver = await startReceiver({ respond: () => 'reset' });
  const post = (body) =>
    fetch(`${receiver.url}/v1/traces`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
  await expect(post('{}')).rejects.toMatchObject({ cause: { code: 'ECONNRESET' } });
  expect((await post('{"resource_spans":[]}')).status).toBe(400);
  await expect(receiver.waitFor(() => true)).rejects.toThrow('not OTLP');
});
