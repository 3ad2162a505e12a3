import type { Signal } from '../model/signal.ts';
import type {
  BatchSettings,
  ExporterSettings,
  OtlpProtocol,
  OtlpSettings,
  PemSource,
} from './exporter-settings.ts';
import type { Endpoint } from './variables/endpoint.ts';
import type { Values } from './variables/index.ts';
import type { OtlpOption } from './variables/otlp.ts';

const UPPER = { traces: 'TRACES', logs: 'LOGS', metrics: 'METRICS' } as const;

/** The exporters that the environment asks for. `none` anywhere in the list means none. */
export function exportersOf(values: Values, signal: Signal): ExporterSettings[] {
  const names = values[`OTEL_${UPPER[signal]}_EXPORTER`];
  if (names.includes('none')) return [];
  const batch = batchOf(values, signal);
  return names.map((name): ExporterSettings => {
    if (name === 'otlp') return otlpSettings(values, signal);
    if (name === 'zipkin') {
      const timeout = Math.min(values.OTEL_EXPORTER_ZIPKIN_TIMEOUT, exportTimeout(values, signal));
      return { type: name, batch, url: values.OTEL_EXPORTER_ZIPKIN_ENDPOINT, timeout };
    }
    if (name === 'prometheus') {
      return {
        type: name,
        batch,
        host: values.OTEL_EXPORTER_PROMETHEUS_HOST,
        port: values.OTEL_EXPORTER_PROMETHEUS_PORT,
      };
    }
    return { type: 'console', batch };
  });
}

export function batchOf(values: Values, signal: Signal): BatchSettings {
  // A collection of metrics is a batch already.
  if (signal === 'metrics') return { delay: 0 };
  const prefix = signal === 'traces' ? 'OTEL_BSP' : 'OTEL_BLRP';
  return {
    delay: values[`${prefix}_SCHEDULE_DELAY`],
    maxBatchItems: values[`${prefix}_MAX_EXPORT_BATCH_SIZE`],
    maxQueueItems: values[`${prefix}_MAX_QUEUE_SIZE`],
  };
}

function exportTimeout(values: Values, signal: Signal): number {
  return values[
    `OTEL_${({ traces: 'BSP', logs: 'BLRP', metrics: 'METRIC' } as const)[signal]}_EXPORT_TIMEOUT`
  ];
}

function otlpSettings(values: Values, signal: Signal): OtlpSettings {
  const own = `OTEL_EXPORTER_OTLP_${UPPER[signal]}` as const;
  const option = <Option extends OtlpOption>(name: Option): Values[`OTEL_EXPORTER_OTLP_${Option}`] =>
    (values[`${own}_${name}`] ??
      values[`OTEL_EXPORTER_OTLP_${name}`]) as Values[`OTEL_EXPORTER_OTLP_${Option}`];

  const endpoint = option('ENDPOINT');
  const protocol = option('PROTOCOL') ?? guessProtocol(endpoint);
  const tls = {
    ca: pem(option('CERTIFICATE')),
    certificate: pem(option('CLIENT_CERTIFICATE')),
    key: pem(option('CLIENT_KEY')),
  };
  const url = baseUrl(endpoint, protocol, option('INSECURE'), Boolean(tls.ca ?? tls.certificate));
  const addsPath = protocol !== 'grpc' && !values[`${own}_ENDPOINT`] && endpoint?.scheme !== 'unix';
  if (addsPath) url.pathname = `${url.pathname.replace(/\/$/, '')}/v1/${signal}`;
  return {
    type: 'otlp',
    protocol,
    url: url.href,
    headers: { ...values.OTEL_EXPORTER_OTLP_HEADERS, ...values[`${own}_HEADERS`] },
    compression: option('COMPRESSION'),
    timeout: Math.min(option('TIMEOUT'), exportTimeout(values, signal)),
    tls,
    batch: batchOf(values, signal),
  };
}

function guessProtocol(endpoint: Endpoint | undefined): OtlpProtocol {
  const isGrpc = !endpoint || endpoint.port === '4317' || ['grpc', 'grpcs', 'unix'].includes(endpoint.scheme);
  return isGrpc ? 'grpc' : 'http/protobuf';
}

function baseUrl(
  endpoint: Endpoint | undefined,
  protocol: OtlpProtocol,
  insecure: boolean,
  hasCertificates: boolean,
): URL {
  if (!endpoint) return new URL(`http://localhost:${protocol === 'grpc' ? 4317 : 4318}`);
  const { scheme, address } = endpoint;
  if (scheme === 'unix') return new URL(`unix://${address}`);
  const secure = { '': !insecure, http: false, https: true, grpc: hasCertificates, grpcs: true }[scheme];
  return new URL(`${secure ? 'https' : 'http'}://${address}`);
}

function pem(file: string | undefined): PemSource | undefined {
  return file === undefined ? undefined : { file };
}
