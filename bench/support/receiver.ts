import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Counts the messages at this path of protobuf field numbers, without decoding them. */
function countAt(body: Buffer, [field, ...deeper]: number[], at = 0, end = body.length): number {
  const varint = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (body[at] & 127) * scale;
      if (body[at++] < 128) return value;
    }
  };
  let count = 0;
  while (at < end) {
    // Down to the records, every field of an export request is length-delimited.
    const [tag, length] = [varint(), varint()];
    if (tag >> 3 === field) count += deeper.length > 0 ? countAt(body, deeper, at, at + length) : 1;
    at += length;
  }
  return count;
}

function occurrences(body: Buffer, text: string): number {
  let count = 0;
  for (let at = body.indexOf(text); at >= 0; at = body.indexOf(text, at + 1)) count++;
  return count;
}

/** Takes OTLP over http/protobuf and dd-trace's own format, and only counts. */
export async function startCountingReceiver() {
  const counts = { spans: 0, logs: 0, metrics: 0 };
  const server = createServer((request, response) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      const body = Buffer.concat(chunks);
      const signal = ({ '/v1/traces': 'spans', '/v1/logs': 'logs', '/v1/metrics': 'metrics' } as const)[
        request.url!
      ];
      if (signal) counts[signal] += countAt(body, [1, 2, 2]);
      else if (request.url === '/v0.4/traces') counts.spans += occurrences(body, 'parent_id');
      response.end(signal ? '' : '{"rate_by_service":{}}');
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    counts,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
