import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { startReceiver } from '../../../src/cli/dev/receiver.ts';
import { span } from './records.ts';

async function open() {
  const [names, refusals] = [[], []] as string[][];
  const receiver = await startReceiver({
    port: 0,
    consume: ({ records }) => names.push(...records.map((record) => record.name)),
    refused: (_status, reason) => refusals.push(reason),
  });
  onTestFinished(receiver.close);
  const post = async (body, headers = {}, route = '/v1/traces') => {
    const allHeaders = { 'content-type': 'application/json', ...headers };
    const response = await fetch(receiver.url + route, {
      method: 'POST',
      body,
      headers: allHeaders,
      duplex: 'half',
    });
    await response.text();
    return response.status;
  };
  return { receiver, names, refusals, post };
}

const GZIP = { 'content-encoding': 'gzip' };

test('refuses what it cannot take, says why, and goes on', async () => {
  const { receiver, names, refusals, post } = await open();
  const good = JSON.stringify(span(1, 0, 'good'));
  const huge = Buffer.alloc(17 * 2 ** 20, ' ');

  expect(await post(good, {}, '/traces')).toBe(404);
  expect((await fetch(`${receiver.url}/v1/logs`)).status).toBe(405);
  expect(await post(good, { 'content-type': 'application/x-protobuf' })).toBe(415);
  expect(await post(good, { 'content-encoding': 'br' })).toBe(415);
  expect(await post('{"resourceSpans": 1')).toBe(400);
  expect(await post(good, {}, '/v1/logs')).toBe(400);
  expect(await post(good, GZIP)).toBe(400);
  expect(await post(huge)).toBe(413);
  expect(await post(new Blob([huge]).stream())).toBe(413);
  expect(await post(gzipSync(huge), GZIP)).toBe(413);
  expect(refusals).toHaveLength(10);
  expect(refusals[2]).toContain('OTEL_EXPORTER_OTLP_PROTOCOL=http/json');

  expect([await post(good), await post(gzipSync(good), GZIP)]).toEqual([200, 200]);
  expect(names).toEqual(['good', 'good']);
});

test('names a port that is taken', async () => {
  const port = Number(new URL((await open()).receiver.url).port);
  await expect(startReceiver({ port, consume() {}, refused() {} })).rejects.toThrow(
    `Cannot listen on port ${port}`,
  );
});
