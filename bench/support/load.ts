import { connect } from 'node:net';

const CONNECTIONS = 16;
const STALLED_MS = 30_000;

/** Sends `count` requests over keep-alive connections, and returns each one's latency in milliseconds. */
export async function sendRequests(port: number, count: number): Promise<Float64Array> {
  const latencies = new Float64Array(count);
  let [sent, answered] = [0, 0];
  const client = () =>
    new Promise<void>((resolve, reject) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true, timeout: STALLED_MS });
      let sentAt = 0;
      const next = () => {
        if (sent >= count) return void socket.end(resolve);
        sentAt = performance.now();
        socket.write(
          `GET /orders/${sent++ % 1000} HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nUser-Agent: bench\r\n\r\n`,
        );
      };
      socket.on('connect', next).on('error', reject);
      socket.on('timeout', () => socket.destroy(new Error('The app stopped answering')));
      socket.on('data', (chunk: Buffer) => {
        // Every answer is one JSON object.
        if (chunk.at(-1) !== 0x7d) return;
        latencies[answered++] = performance.now() - sentAt;
        next();
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return latencies;
}
