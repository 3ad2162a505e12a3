import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { makeCertificates } from './certificates.ts';
import { decodeJson, decodeProtobuf, type Signal } from './otlp/decode.ts';
import { flattenRequest } from './otlp/flatten.ts';
import { answerGrpc, answerHttp, isSuccess, type Answer } from './otlp/replies.ts';

export const PROTOCOLS = ['grpc', 'http/protobuf', 'http/json'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export interface ReceivedRequest extends ReturnType<typeof flattenRequest> {
  protocol: Protocol;
  signal: Signal;
  path: string;
  headers: http.IncomingHttpHeaders;
  compressed: boolean;
  /** Bytes of the message as sent. */
  size: number;
  /** The message, decompressed. */
  bytes: Buffer;
  /** The whole decoded tree. */
  body: any;
  /** By `performance.now()`. */
  at: number;
  /** Answered with success. Only then do its records count in `spans`, `logs` and `metrics`. */
  accepted: boolean;
}

/** Nothing means success. */
export type Reply = Answer | 'hang' | 'reset' | undefined | void;

export interface ReceiverOptions {
  /** What `url`, `port` and `env` point at; all three are always served. Default: http/protobuf. */
  protocol?: Protocol;
  tls?: boolean | 'mutual';
  /** Also settable later. `index` counts all requests from 0. */
  respond?: (request: ReceivedRequest, index: number) => Reply | Promise<Reply>;
  /** False outside a test, as in `beforeAll`: then call `close()` yourself. */
  closeAfterTest?: boolean;
}

const HOST = '127.0.0.1';

function signalOf(requestPath: string, grpc: boolean): Signal {
  const pattern = grpc
    ? /^\/opentelemetry\.proto\.collector\.(?:(trace)\.v1\.Trace|(logs)\.v1\.Logs|(metrics)\.v1\.Metrics)Service\/Export$/
    : /(?:(trace)s|(logs)|(metrics))\/?(?:\?.*)?$/;
  const name = pattern.exec(requestPath)?.slice(1).find(Boolean);
  if (!name) throw new Error(`No signal at ${requestPath}`);
  return name === 'trace' ? 'traces' : (name as Signal);
}

function decodeRequest(protocol: Protocol, requestPath: string, headers, wire: Buffer): ReceivedRequest {
  const grpc = protocol === 'grpc';
  const signal = signalOf(requestPath, grpc);
  if (grpc && wire.readUInt32BE(1) !== wire.length - 5) throw new Error('A gRPC frame of the wrong length');
  if (protocol === 'http/protobuf' && headers['content-type'] !== 'application/x-protobuf') {
    throw new Error(`The content type ${headers['content-type']}`);
  }
  const compressed = grpc ? wire[0] === 1 : headers['content-encoding'] === 'gzip';
  const message = grpc ? wire.subarray(5) : wire;
  const bytes = compressed ? gunzipSync(message) : message;
  const body =
    protocol === 'http/json' ? decodeJson(signal, bytes.toString()) : decodeProtobuf(signal, bytes);
  const facts = {
    protocol,
    signal,
    path: requestPath,
    headers,
    compressed,
    size: message.length,
    bytes,
    body,
  };
  return { ...facts, ...flattenRequest(body), at: performance.now(), accepted: false };
}

/** A real OTLP receiver on loopback, whose decoding shares nothing with our encoders. */
export async function startReceiver(options: ReceiverOptions = {}) {
  const { protocol = 'http/protobuf', tls = false, closeAfterTest = true } = options;
  const folder = tls ? mkdtempSync(path.join(tmpdir(), 'org-otel-tls-')) : undefined;
  const certificates = folder ? makeCertificates(folder) : undefined;
  const secure = certificates && {
    ca: readFileSync(certificates.ca),
    cert: readFileSync(certificates.serverCert),
    key: readFileSync(certificates.serverKey),
    requestCert: tls === 'mutual',
  };
  const servers = {
    http: secure ? https.createServer(secure) : http.createServer(),
    grpc: secure ? http2.createSecureServer(secure) : http2.createServer(),
  };
  const ports = { http: 0, grpc: 0 };
  const sockets = new Set<Socket>();

  async function serve(source, used: Protocol, requestPath: string, headers, port, send) {
    const wire = await buffer(source).catch(() => undefined);
    if (!wire || source.aborted) return;
    let request: ReceivedRequest;
    try {
      request = decodeRequest(used, requestPath, headers, wire);
    } catch (error) {
      receiver.errors.push(error as Error);
      return send({ status: 400, message: String(error) }, 'traces');
    }
    const index = receiver.requests.push(request) - 1;
    const reply = (await receiver.respond?.(request, index)) ?? {};
    if (reply === 'hang') return;
    if (reply === 'reset')
      return [...sockets].find((socket) => socket.remotePort === port)?.resetAndDestroy();
    request.accepted = isSuccess(reply);
    for (const kind of request.accepted ? ['spans', 'logs', 'metrics'] : []) {
      for (const record of request[kind]) receiver[kind].push(record);
    }
    return send(reply, request.signal);
  }

  servers.http.on('request', (request, response) => {
    const json = request.headers['content-type']?.startsWith('application/json') ?? false;
    const send = (answer, signal) => answerHttp(response, answer, signal, json);
    const { url, headers, socket } = request;
    void serve(request, json ? 'http/json' : 'http/protobuf', url, headers, socket.remotePort, send);
  });
  servers.grpc.on('stream', (stream, headers) => {
    stream.on('error', () => {});
    const send = (answer) => answerGrpc(stream, answer);
    const source = stream.iterator({ destroyOnReturn: false });
    void serve(source, 'grpc', headers[':path'], headers, stream.session?.socket.remotePort, send);
  });
  for (const server of Object.values(servers)) {
    server.on('connection', (socket: Socket) => {
      receiver.connections++;
      sockets.add(socket.on('close', () => sockets.delete(socket)));
    });
  }

  const portFor = (used: Protocol) => (used === 'grpc' ? ports.grpc : ports.http);
  const urlFor = (used: Protocol) => (tls ? `https://localhost:` : `http://${HOST}:`) + portFor(used);
  const envFor = (used: Protocol): Record<string, string> => ({
    OTEL_EXPORTER_OTLP_ENDPOINT: urlFor(used),
    OTEL_EXPORTER_OTLP_PROTOCOL: used,
    ...(certificates && { OTEL_EXPORTER_OTLP_CERTIFICATE: certificates.ca }),
    ...(tls === 'mutual' && {
      OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: certificates!.clientCert,
      OTEL_EXPORTER_OTLP_CLIENT_KEY: certificates!.clientKey,
    }),
  });

  /** Listens again, on the same ports. */
  async function restart() {
    for (const [name, server] of Object.entries(servers)) {
      if (!server.listening) await once(server.listen(ports[name], HOST), 'listening');
      ports[name] = (server.address() as AddressInfo).port;
    }
  }

  /** Cuts every connection and refuses new ones. What was received stays. */
  async function stop() {
    const closed = Object.values(servers).map((server) => new Promise((resolve) => server.close(resolve)));
    for (const socket of sockets) socket.destroy();
    await Promise.all(closed);
  }

  /** Gives the first truthy result of `check`, which may also throw until it holds. */
  async function waitFor<Result>(check: () => Result, timeout = 40_000): Promise<NonNullable<Result>> {
    let cause: unknown;
    for (const end = Date.now() + timeout; Date.now() < end; await sleep(15)) {
      if (receiver.errors.length > 0)
        throw new Error('A request was not OTLP', { cause: receiver.errors[0] });
      try {
        const result = check();
        if (result) return result;
      } catch (error) {
        cause = error;
      }
    }
    const { requests, spans, logs, metrics } = receiver;
    const names = spans.slice(0, 30).map((span) => span.name);
    const seen = `${requests.length} requests, ${logs.length} logs, ${metrics.length} metrics`;
    throw new Error(`Never saw ${check}. Received ${seen} and ${spans.length} spans: ${names}`, { cause });
  }

  await restart();
  const receiver = {
    ...flattenRequest({}),
    /** Every request that decoded, accepted or not. */
    requests: [] as ReceivedRequest[],
    /** Why the others did not. */
    errors: [] as Error[],
    connections: 0,
    respond: options.respond,
    /** Paths of PEM files, with `tls`. */
    certificates,
    port: portFor(protocol),
    url: urlFor(protocol),
    env: envFor(protocol),
    urlFor,
    envFor,
    waitFor,
    stop,
    restart,
    clear() {
      for (const list of [receiver.spans, receiver.logs, receiver.metrics, receiver.requests])
        list.length = 0;
    },
    async close() {
      await stop();
      if (folder) rmSync(folder, { recursive: true, force: true });
    },
  };
  if (closeAfterTest) onTestFinished(receiver.close);
  return receiver;
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;
