import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { messageOf } from '../../diagnostics/printable.ts';
import { fromOtlpJson, type SignalRecords } from '../../model/otlp-json/index.ts';
import { SIGNALS } from '../../model/signal.ts';

const MAX_REQUEST_BYTES = 16 * 2 ** 20;
const MAX_BYTES_IN_FLIGHT = 4 * MAX_REQUEST_BYTES;
const LINGER_STEP_MS = 150;
const LONGEST_LINGER_MS = 2000;

export interface ReceiverOptions {
  port: number;
  consume(batch: SignalRecords): void;
  refused(status: number, reason: string): void;
}

export interface Receiver {
  url: string;
  /** Gives processes that are still connected a moment for their last flush. */
  close(): Promise<void>;
}

class Refusal extends Error {
  readonly status: number;

  constructor(status: number, reason: string) {
    super(reason);
    this.status = status;
  }
}

const tooLarge = (): Refusal => new Refusal(413, `it is larger than ${MAX_REQUEST_BYTES / 2 ** 20} MiB`);

/** OTLP over HTTP with JSON bodies, on loopback. */
export async function startReceiver({ port, consume, refused }: ReceiverOptions): Promise<Receiver> {
  const inFlight = { bytes: 0 };
  const server = createServer((request, response) => {
    const answer = (status: number, body: object): void => {
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    };
    readBatch(request, inFlight)
      .then(consume)
      .then(() => answer(200, {}))
      .catch((error: unknown) => {
        if (request.readableAborted) return;
        const status = error instanceof Refusal ? error.status : 400;
        refused(status, messageOf(error));
        answer(status, { message: messageOf(error) });
        request.resume();
      });
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new Error(`Cannot listen on port ${port}: ${messageOf(error)}`, { cause: error });
  }
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => close(server) };
}

async function readBatch(request: IncomingMessage, inFlight: { bytes: number }): Promise<SignalRecords> {
  const { method, url, headers } = request;
  const signal = SIGNALS.find((name) => url === `/v1/${name}`);
  if (!signal) throw new Refusal(404, `${url} is not one of /v1/traces, /v1/logs and /v1/metrics`);
  if (method !== 'POST') throw new Refusal(405, `its method is ${method}, not POST`);
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw new Refusal(415, 'it is not JSON. Set OTEL_EXPORTER_OTLP_PROTOCOL=http/json for the sender');
  }
  if (Number(headers['content-length']) > MAX_REQUEST_BYTES) throw tooLarge();
  const body = decompress(await readBody(request, inFlight), headers['content-encoding']);
  return fromOtlpJson(body.toString(), signal);
}

async function readBody(request: IncomingMessage, inFlight: { bytes: number }): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      inFlight.bytes += chunk.length;
      if (size > MAX_REQUEST_BYTES) throw tooLarge();
      if (inFlight.bytes > MAX_BYTES_IN_FLIGHT) throw new Refusal(503, 'too much is arriving at once');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    inFlight.bytes -= size;
  }
}

function decompress(body: Buffer, encoding: string = 'identity'): Buffer {
  if (encoding === 'identity') return body;
  if (encoding !== 'gzip') throw new Refusal(415, `its encoding is ${encoding}, not gzip`);
  try {
    return gunzipSync(body, { maxOutputLength: MAX_REQUEST_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : new Refusal(400, `bad gzip data (${messageOf(error)})`);
  }
}

async function close(server: Server): Promise<void> {
  const connections = promisify(server.getConnections.bind(server));
  const deadline = performance.now() + LONGEST_LINGER_MS;
  do await sleep(LINGER_STEP_MS);
  while ((await connections()) > 0 && performance.now() < deadline);
  server.close();
  server.closeAllConnections();
}
