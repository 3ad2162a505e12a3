import type { ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import { encodeMessage, type Signal } from './decode.ts';

export interface Answer {
  /** An HTTP status. Over gRPC it becomes the matching code, unless `grpcStatus` is given. */
  status?: number;
  grpcStatus?: number;
  message?: string;
  /** The `Retry-After` header as given; over gRPC, a number of seconds becomes a RetryInfo. */
  retryAfter?: number | string;
  /** A RetryInfo, for gRPC. */
  retryDelayMs?: number;
  partialSuccess?: { rejected: number; message?: string };
  headers?: Record<string, string>;
  /** In place of the proper body. */
  body?: string | Uint8Array;
}

const GRPC_CODES = { 200: 0, 400: 3, 401: 16, 403: 7, 404: 12, 413: 8, 429: 8, 502: 14, 503: 14, 504: 4 };
const GRPC_INTERNAL = 13;
const REJECTED = { traces: 'rejectedSpans', logs: 'rejectedLogRecords', metrics: 'rejectedDataPoints' };

const grpcCodeOf = ({ status = 200, grpcStatus }: Answer) =>
  grpcStatus ?? GRPC_CODES[status] ?? GRPC_INTERNAL;

export const isSuccess = (answer: Answer) => grpcCodeOf(answer) === 0 || answer.status === 202;

function successBody({ partialSuccess: partial }: Answer) {
  const partialSuccess = partial && { rejected: partial.rejected, errorMessage: partial.message };
  return encodeMessage('Response', { partialSuccess });
}

function httpBody(answer: Answer, signal: Signal, json: boolean) {
  if (!isSuccess(answer)) {
    const status = { code: grpcCodeOf(answer), message: answer.message ?? '' };
    return json ? JSON.stringify(status) : encodeMessage('RpcStatus', status);
  }
  if (!json) return successBody(answer);
  const partial = answer.partialSuccess;
  const partialSuccess = partial && {
    [REJECTED[signal]]: `${partial.rejected}`,
    errorMessage: partial.message,
  };
  return JSON.stringify({ partialSuccess });
}

export function answerHttp(response: ServerResponse, answer: Answer, signal: Signal, json: boolean) {
  response.writeHead(answer.status ?? 200, {
    'content-type': json ? 'application/json' : 'application/x-protobuf',
    ...(answer.retryAfter !== undefined && { 'retry-after': String(answer.retryAfter) }),
    ...answer.headers,
  });
  response.end(answer.body ?? httpBody(answer, signal, json));
}

function retryDetails(code: number, message: string, delayMs: number) {
  const retryDelay = { seconds: Math.floor(delayMs / 1000), nanos: Math.round((delayMs % 1000) * 1e6) };
  const value = encodeMessage('RetryInfo', { retryDelay });
  const details = [{ typeUrl: 'type.googleapis.com/google.rpc.RetryInfo', value }];
  return {
    'grpc-status-details-bin': encodeMessage('RpcStatus', { code, message, details }).toString('base64'),
  };
}

export function answerGrpc(stream: ServerHttp2Stream, answer: Answer) {
  if (stream.destroyed || stream.closed) return;
  const { message = '', retryAfter } = answer;
  const code = grpcCodeOf(answer);
  const head = { ':status': 200, 'content-type': 'application/grpc', ...answer.headers };
  if (code !== 0) {
    const delayMs = answer.retryDelayMs ?? (typeof retryAfter === 'number' ? retryAfter * 1000 : undefined);
    const details = delayMs === undefined ? {} : retryDetails(code, message, delayMs);
    const status = { 'grpc-status': code, 'grpc-message': encodeURIComponent(message) };
    stream.respond({ ...head, ...status, ...details }, { endStream: true });
    return;
  }
  const body = answer.body === undefined ? successBody(answer) : Buffer.from(answer.body);
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(body.length, 1);
  stream.respond(head, { waitForTrailers: true });
  stream.once('wantTrailers', () => stream.sendTrailers({ 'grpc-status': 0 }));
  stream.end(Buffer.concat([prefix, body]));
}
