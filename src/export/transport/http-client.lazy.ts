import type * as http from 'node:http';
import { createRequire } from 'node:module';
import { release, type Client, type FailureCause, type Outcome, type Target } from './connection.ts';
import { causeOfHttpStatus, networkFailure, timeoutFailure } from './network-failure.ts';
import { readAcceptance, readErrorMessage, readRetryAfter } from './response.ts';
import { readTlsOptions } from './tls-options.ts';
import { USER_AGENT } from './user-agent.ts';

const require = createRequire(import.meta.url);
const RETRYABLE_STATUSES = new Set([429, 502, 503, 504]);
/** Answers whose status misleads: those of Go's servers and nginx, a Node.js gRPC server, and the Collector. */
const TELLING_ANSWERS: [RegExp, FailureCause][] = [
  [/HTTP request (was sent )?to (an )?HTTPS/, 'tls_port'],
  [/^Missing ALPN Protocol/, 'grpc_port'],
  [/request body too large/, 'too_large'],
];
const LONGEST_RESPONSE = 64 * 1024;

export function createHttpClient(target: Target): Client {
  const url = new URL(target.url);
  const secure = url.protocol === 'https:';
  const { Agent, request } = require(secure ? 'node:https' : 'node:http') as typeof http;
  const agent = new Agent({ keepAlive: true, ...(secure && readTlsOptions(target.tls)) });
  const isJson = target.protocol !== 'http/protobuf';
  const gzip = target.compression === 'gzip';
  const headers = {
    'user-agent': USER_AGENT,
    ...target.headers,
    'content-type': isJson ? 'application/json' : 'application/x-protobuf',
    ...(gzip && { 'content-encoding': 'gzip' }),
  };

  const post = (body: Uint8Array, whenDoneWithBody: () => void): Promise<Outcome> =>
    new Promise((resolve) => {
      const outgoing = request(url, {
        method: 'POST',
        agent,
        headers: { ...headers, 'content-length': body.length },
      });
      let state: 'waiting' | 'answered' | 'timed out' = 'waiting';
      const expire = (): void => {
        if (state === 'waiting') state = 'timed out';
        if (state === 'timed out') resolve(timeoutFailure(target.timeout));
        outgoing.destroy();
      };
      const timer = target.timeout > 0 ? setTimeout(expire, target.timeout) : undefined;
      outgoing.on('close', () => clearTimeout(timer));
      outgoing.on('response', (response) => {
        state = 'answered';
        if (outgoing.writableFinished) whenDoneWithBody();
        readBody(response, (content) => resolve(judge(response, content, isJson)));
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        if (state !== 'waiting') return;
        // A server may close an idle connection just as it is reused, which says nothing of its health.
        const wasStale = outgoing.reusedSocket && (error.code === 'ECONNRESET' || error.code === 'EPIPE');
        resolve(wasStale ? post(body, whenDoneWithBody) : networkFailure(describe(error)));
      });
      outgoing.end(body);
    });

  return {
    send: (body) => post(gzip ? zlib().gzipSync(body) : body, () => release(body)),
    close: () => agent.destroy(),
  };
}

function zlib(): typeof import('node:zlib') {
  return require('node:zlib') as typeof import('node:zlib');
}

/** The error for a name with several addresses has a code and no message. */
function describe({ message, code = '' }: NodeJS.ErrnoException): string {
  return message.includes(code) ? message : `${message} ${code}`.trim();
}

/** Gives what arrived, even of a body that breaks off: the status has already decided. */
function readBody(response: http.IncomingMessage, done: (body: Buffer) => void): void {
  const chunks: Buffer[] = [];
  let size = 0;
  response.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if ((size += chunk.length) > LONGEST_RESPONSE) response.destroy();
  });
  response.on('error', () => {}).on('close', () => done(decompress(response, Buffer.concat(chunks))));
}

function decompress(response: http.IncomingMessage, body: Buffer): Buffer {
  if (response.headers['content-encoding'] !== 'gzip') return body;
  try {
    return zlib().gunzipSync(body, { maxOutputLength: LONGEST_RESPONSE });
  } catch {
    return Buffer.alloc(0);
  }
}

function judge(response: http.IncomingMessage, body: Buffer, sentJson: boolean): Outcome {
  const status = response.statusCode ?? 0;
  const contentType = response.headers['content-type'] ?? '';
  if (status >= 200 && status < 300) {
    return readAcceptance(body, contentType === '' ? sentJson : !contentType.includes('protobuf'));
  }
  const message = readErrorMessage(body, contentType).trim();
  return {
    cause: TELLING_ANSWERS.find(([pattern]) => pattern.test(message))?.[1] ?? causeOfHttpStatus(status),
    detail: `HTTP ${status}${message && !message.startsWith('<') ? `: ${message}` : ''}`,
    retryable: RETRYABLE_STATUSES.has(status),
    retryAfter: readRetryAfter(response.headers['retry-after']),
  };
}
