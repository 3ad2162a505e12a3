import * as grpc from '@grpc/grpc-js';
import type { Signal } from '../../model/signal.ts';
import { release, type Client, type Failure, type FailureCause, type Target } from './connection.ts';
import { causeOfHttpStatus, networkFailure, timeoutFailure } from './network-failure.ts';
import { readAcceptance, readRetryInfo } from './response.ts';
import { readTlsOptions } from './tls-options.ts';
import { USER_AGENT } from './user-agent.ts';

const METHODS: Record<Signal, string> = {
  traces: '/opentelemetry.proto.collector.trace.v1.TraceService/Export',
  logs: '/opentelemetry.proto.collector.logs.v1.LogsService/Export',
  metrics: '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
};
const RETRYABLE = new Set([
  'CANCELLED',
  'DEADLINE_EXCEEDED',
  'ABORTED',
  'OUT_OF_RANGE',
  'UNAVAILABLE',
  'DATA_LOSS',
]);
const CAUSES: Record<string, FailureCause> = {
  UNAUTHENTICATED: 'unauthorized',
  PERMISSION_DENIED: 'unauthorized',
  UNIMPLEMENTED: 'not_found',
  NOT_FOUND: 'not_found',
  INVALID_ARGUMENT: 'invalid',
};
/** How grpc-js words a failure of the connection, as against a status that a server sent. */
const CONNECTION_FAILED =
  /^(No connection established|Name resolution failed|Connection dropped|Received RST_STREAM|Write error|Call cancelled|(read|write) E[A-Z]+)/;

export function createGrpcClient(target: Target): Client {
  const url = new URL(target.url);
  const secure = url.protocol === 'https:';
  const address =
    url.protocol === 'unix:' ? target.url : `dns:${url.hostname}:${url.port || (secure ? 443 : 80)}`;
  const client = new grpc.Client(
    address,
    secure ? tlsCredentials(target) : grpc.credentials.createInsecure(),
    {
      'grpc.primary_user_agent': USER_AGENT,
      'grpc.default_compression_algorithm':
        grpc.compressionAlgorithms[target.compression === 'gzip' ? 'gzip' : 'identity'],
      'grpc.enable_channelz': 0,
      'grpc.enable_retries': 0,
      'grpc.service_config_disable_resolution': 1,
      // A new client then connects at once, and does not inherit an old one's back-off.
      'grpc.use_local_subchannel_pool': 1,
      ...(target.tls.serverName && { 'grpc.ssl_target_name_override': target.tls.serverName }),
    },
  );
  const metadata = toMetadata(target.headers);
  return {
    send: (body) =>
      new Promise((resolve) => {
        client.makeUnaryRequest(
          METHODS[target.signal],
          () => Buffer.from(body.buffer, body.byteOffset, body.length),
          (response) => response,
          null,
          metadata.clone(),
          target.timeout > 0 ? { deadline: Date.now() + target.timeout } : {},
          (error, response) => {
            if (error) return resolve(judge(error, target));
            release(body);
            resolve(readAcceptance(response!, false));
          },
        );
      }),
    close: () => client.close(),
  };
}

function tlsCredentials(target: Target): grpc.ChannelCredentials {
  const { ca, key, cert, rejectUnauthorized } = readTlsOptions(target.tls);
  return grpc.credentials.createSsl(
    ca,
    key,
    cert,
    rejectUnauthorized === false ? { rejectUnauthorized } : {},
  );
}

function toMetadata(headers: Target['headers']): grpc.Metadata {
  const metadata = new grpc.Metadata();
  for (const [name, value] of Object.entries(headers)) {
    try {
      metadata.set(name, /-bin$/i.test(name) ? Buffer.from(value) : value);
    } catch {
      // The library's own message quotes the value.
      throw new Error(`the header "${name}" has a name or a value that gRPC does not allow`);
    }
  }
  return metadata;
}

function judge({ code, details, metadata }: grpc.ServiceError, target: Target): Failure {
  const name = grpc.status[code] ?? String(code);
  if (name === 'DEADLINE_EXCEEDED') return timeoutFailure(target.timeout);
  if (CONNECTION_FAILED.test(details)) {
    return networkFailure(details.replace(/^.*Last error: (Error: )?|\.? Resolution note:.*$/gs, ''));
  }
  const [status] = metadata.get('grpc-status-details-bin');
  const retryAfter = status instanceof Buffer ? readRetryInfo(status) : undefined;
  const retryable = RETRYABLE.has(name) || (name === 'RESOURCE_EXHAUSTED' && retryAfter !== undefined);
  return {
    cause: causeOf(name, details, retryable),
    detail: `gRPC ${name}: ${details}`,
    retryable,
    retryAfter,
  };
}

function causeOf(status: string, details: string, retryable: boolean): FailureCause {
  const httpStatus = Number(/^Received HTTP status code (\d+)/.exec(details)?.[1]);
  if ([404, 405, 415].includes(httpStatus)) return 'http_port';
  if (httpStatus) return causeOfHttpStatus(httpStatus);
  if (status === 'RESOURCE_EXHAUSTED') return /larger than max/.test(details) ? 'too_large' : 'throttled';
  return CAUSES[status] ?? (retryable ? 'unavailable' : 'server_error');
}
