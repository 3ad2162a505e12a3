import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SIGNALS } from '../../src/model/signal.ts';
import { makeProject } from '../support/app.ts';
import { PROTOCOLS, startReceiver } from '../support/receiver.ts';
import { counter, otlp, point, QUICK_RETRY, recordNamed, setUp, span } from './support.ts';

const spans = (count, attributes = {}) =>
  Array.from({ length: count }, (_, index) => span(`s${index}`, attributes));

describe.each(PROTOCOLS)('%s', (protocol) => {
  async function start(overrides = {}, respond = undefined) {
    const receiver = await startReceiver({ protocol, respond });
    const harness = setUp();
    return { receiver, ...harness, queue: harness.open(otlp(receiver.url, protocol, overrides)) };
  }

  test('sends every signal with headers and gzip, over mutual TLS', async () => {
    const receiver = await startReceiver({ protocol, tls: 'mutual' });
    const { ca, clientCert, clientKey } = receiver.certificates;
    const tls = { ca: { file: ca }, certificate: { file: clientCert }, key: { file: clientKey } };
    const { open, stats, lines } = setUp();
    for (const signal of SIGNALS) {
      const overrides = { tls, compression: 'gzip', headers: { 'x-tenant': 'a=b' } };
      const queue = open(otlp(receiver.url, protocol, overrides, signal), signal);
      queue.send([recordNamed[signal]('one')]);
      await queue.flush();
      expect(lines).toEqual([]);
      expect(stats(signal)).toMatchObject({ delivered: 1, held: 0 });
    }
    expect(receiver.requests).toMatchObject(
      SIGNALS.map((signal) => ({
        signal,
        protocol,
        compressed: true,
        headers: { 'x-tenant': 'a=b', 'user-agent': expect.stringMatching(/^org-otel\/\d/) },
      })),
    );
  });

  test('delivers 10,000 spans of one loop, in requests far below 4 MiB, several at a time', async () => {
    const answers = Promise.withResolvers();
    const { receiver, queue, stats } = await start({}, () => answers.promise);
    for (const record of spans(10_000, { text: 'x'.repeat(600) })) queue.send([record]);
    await receiver.waitFor(() => receiver.requests.length === 4);
    answers.resolve();
    await queue.flush();
    expect(new Set(receiver.spans.map(({ name }) => name)).size).toBe(10_000);
    expect(Math.max(...receiver.requests.map(({ size }) => size))).toBeLessThanOrEqual(512 * 1024);
    expect(stats().delivered).toBe(10_000);
  });

  test('an oversized or malformed record never costs its batch', async () => {
    const tooLarge = { status: 413, grpcStatus: 8, message: 'grpc: received message larger than max' };
    const { receiver, queue, stats, lines } = await start({}, ({ size }) =>
      size > 4 << 20 ? tooLarge : undefined,
    );
    const cycle = [];
    cycle.push(cycle);
    const throwing = Object.defineProperty(span('getter'), 'name', { get: () => JSON.parse('{') });
    queue.send([
      span('first'),
      span('huge', { text: 'x'.repeat(5 << 20) }),
      span('larger than the queue', { text: 'x'.repeat(33 << 20) }),
      span('large', { text: 'x'.repeat(1 << 20) }),
      span('cycle', { cycle }),
      throwing,
      span('short id', {}, { spanId: 'abc' }),
      span('lone \ud83d'),
    ]);
    await queue.flush();
    expect(receiver.spans.map(({ name }) => name).sort()).toEqual(['first', 'large', 'lone \ufffd']);
    expect(stats().lost).toEqual({ too_large: 2, malformed: 3 });
    expect(lines.join('\n')).toMatch(/cannot be encoded[^]*too large for it/);
  });

  test('retries only what the specification allows', async () => {
    const { receiver, queue, stats } = await start({ retry: QUICK_RETRY });
    const [retried, final] =
      protocol === 'grpc'
        ? [
            [1, 4, 10, 11, 14, 15],
            [2, 3, 5, 6, 7, 8, 9, 12, 13, 16],
          ].map((codes) => codes.map((grpcStatus) => ({ grpcStatus, status: 500 })))
        : [
            [429, 502, 503, 504],
            [301, 400, 401, 404, 408, 413, 500, 501],
          ].map((codes) => codes.map((status) => ({ status })));
    for (const reply of [...retried, ...final]) {
      receiver.clear();
      receiver.respond = (_, index) => (index === 0 ? reply : undefined);
      queue.send([span('one')]);
      await queue.flush();
      await queue.checkpoint();
      expect(receiver.requests.length, JSON.stringify(reply)).toBe(retried.includes(reply) ? 2 : 1);
    }
    expect(stats()).toMatchObject({ delivered: retried.length, held: 0 });
  });

  test('waits as long as the server asks, even for a flush, and then tells of the recovery', async () => {
    const respond = (_, index) => (index === 0 ? { status: 429, retryAfter: 1 } : undefined);
    const { receiver, queue, lines } = await start({ retry: QUICK_RETRY }, respond);
    queue.send([span('one')]);
    await queue.flush();
    await queue.flush();
    expect(await queue.checkpoint()).toBe(true);
    expect(receiver.requests[1].at - receiver.requests[0].at).toBeGreaterThan(990);
    expect(lines).toEqual([
      expect.stringContaining('asks us to slow down'),
      expect.stringContaining('works again'),
    ]);
  });

  test('counts a partial success and does not retry it', async () => {
    const { receiver, queue, stats, lines } = await start({}, () => ({
      partialSuccess: { rejected: 2, message: 'too old' },
    }));
    queue.send(spans(5));
    await queue.flush();
    expect(await queue.checkpoint()).toBe(true);
    expect(stats()).toMatchObject({ delivered: 3, lost: { rejected: 2 }, held: 0 });
    expect(receiver.requests).toHaveLength(1);
    expect(lines).toEqual([expect.stringMatching(/rejected 2 spans of a batch: too old/)]);
  });

  test('loses nothing in a 60-second outage, and says two lines', async () => {
    const { receiver, queue, stats, lines } = await start({ batch: { delay: 1000 } });
    await receiver.stop();
    const realTimeout = setTimeout;
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const pass = async (milliseconds) => {
      vi.advanceTimersByTime(milliseconds);
      await new Promise((resolve) => realTimeout(resolve, 5));
    };
    try {
      for (let second = 0; second < 60; second++) {
        queue.send(spans(10));
        await pass(1000);
        while (lines.length === 0) await pass(0);
      }
      expect(stats()).toMatchObject({ held: 600, lost: {} });
      await receiver.restart();
      while (stats().held > 0) await pass(100);
    } finally {
      vi.useRealTimers();
    }
    expect(receiver.spans).toHaveLength(600);
    expect(lines).toEqual([
      expect.stringContaining('connection was refused'),
      expect.stringContaining('works again'),
    ]);
  });
});

test('a batch leaves by itself after its delay, or when it has its number of records', async () => {
  const receiver = await startReceiver();
  const queue = setUp().open(otlp(receiver.url, 'http/protobuf', { batch: { delay: 20, maxBatchItems: 3 } }));
  queue.send(spans(7));
  await receiver.waitFor(() => receiver.spans.length === 7);
  expect(receiver.requests.map((request) => request.spans.length).sort()).toEqual([1, 3, 3]);
});

test('a metric too large for a request is split by its points', async () => {
  const receiver = await startReceiver();
  const { open, stats } = setUp();
  const queue = open(otlp(receiver.url, 'http/protobuf', {}, 'metrics'), 'metrics');
  const points = Array.from({ length: 3000 }, (_, index) => point(index, { text: 'x'.repeat(2000) }));
  queue.send([counter('wide', points)]);
  await queue.flush();
  expect(new Set(receiver.metrics.flatMap((metric) => metric.points.map(({ value }) => value))).size).toBe(
    3000,
  );
  expect(Math.max(...receiver.requests.map(({ size }) => size))).toBeLessThanOrEqual(512 * 1024);
  expect(stats('metrics').delivered).toBe(3000);
});

test.each([
  [{ maxQueueItems: 100 }, 100, /full at 100 records. Raise OTEL_BSP_MAX_QUEUE_SIZE/],
  [{ maxQueueBytes: 100_000 }, 90, /full at 100000 bytes/],
])('a queue of %j refuses the excess, and a checkpoint tells', async (batch, fitting, message) => {
  const receiver = await startReceiver();
  const { open, stats, lines } = setUp();
  const queue = open(otlp(receiver.url, 'http/protobuf', { batch }));
  queue.send(spans(300, { text: 'x'.repeat(1000) }));
  const { held, lost } = stats();
  expect(held).toBeGreaterThanOrEqual(fitting);
  expect(held).toBeLessThanOrEqual(100);
  expect(lost).toEqual({ queue_full: 300 - held });
  expect(lines).toEqual([expect.stringMatching(message)]);
  expect(queue.hasRoom()).toBe(false);
  await queue.flush();
  expect([queue.hasRoom(), await queue.checkpoint(), await queue.checkpoint()]).toEqual([true, false, true]);
  expect(receiver.spans).toHaveLength(held);
});

test.each([[{ enabled: false }], [{ ...QUICK_RETRY, maxElapsed: 50 }]])(
  'gives up under the retry settings %j',
  async (retry) => {
    const receiver = await startReceiver({ respond: () => ({ status: 503 }) });
    const { open, stats } = setUp();
    const queue = open(otlp(receiver.url, 'http/protobuf', { retry, batch: { delay: 0 } }));
    queue.send([span('one')]);
    expect(await queue.checkpoint()).toBe(false);
    expect(stats().lost).toEqual({ unavailable: 1 });
  },
);

test('a shutdown retries briefly, counts what is left, and refuses what comes later', async () => {
  const receiver = await startReceiver({
    respond: (_, index) => (index === 0 ? { status: 503 } : undefined),
  });
  const { open, stats } = setUp({ exitTimeout: 20_000 });
  const [first, second] = [0, 1].map(() => open(otlp(receiver.url, 'http/protobuf')));
  first.send([span('retried')]);
  await first.shutdown();
  await receiver.stop();
  second.send([span('refused')]);
  await second.shutdown();
  second.send([span('late')]);
  expect(stats()).toMatchObject({ delivered: 1, lost: { shutdown: 2 }, held: 0 });
});

test('gRPC reaches a Unix socket', async () => {
  const receiver = await startReceiver({ protocol: 'grpc' });
  const socketPath = path.join(makeProject(), 'otlp.sock');
  const relay = createServer((socket) =>
    pipeline(socket, connect(receiver.port, '127.0.0.1'), socket, () => {}),
  );
  onTestFinished(() => void relay.close());
  await once(relay.listen(socketPath), 'listening');
  const queue = setUp().open(otlp(`unix://${socketPath}`, 'grpc'));
  queue.send([span('one')]);
  await queue.flush();
  expect(receiver.spans).toHaveLength(1);
});
