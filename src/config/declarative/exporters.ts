import type {
  BatchSpanProcessorConfigModel,
  OtlpGrpcExporterConfigModel,
  OtlpHttpExporterConfigModel,
  SpanExporterConfigModel,
  SpanProcessorConfigModel,
} from '@opentelemetry/configuration';
import { accessSync, constants } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Signal } from '../../model/signal.ts';
import type { BatchSettings, ExporterSettings, OtlpProtocol, OtlpSettings } from '../exporter-settings.ts';
import { exportersOf } from '../exporters.ts';
import { readConfig } from '../index.ts';
import { endpoint } from '../variables/endpoint.ts';
import { headerPairs, type Pairs } from '../variables/pairs.ts';
import { integer, milliseconds, oneOf, timeout, type ValueType } from '../variables/types.ts';
import type { Reading } from './reading.ts';

type OtlpModel = NonNullable<OtlpHttpExporterConfigModel & OtlpGrpcExporterConfigModel>;

/** What a processor or a reader says of its exporter. */
export interface Sending {
  readonly id: string;
  readonly signal: Signal;
  readonly batch: BatchSettings;
  readonly timeout: number | undefined;
}

export const DEFAULTS = readConfig({}).values;

const readableFile: ValueType<string> = {
  expected: 'a file',
  parse: (file) => (accessSync(file, constants.R_OK), file),
};

/** One exporter for each span or log processor; the two have the same settings. */
export function readProcessors(
  signal: 'traces' | 'logs',
  processors: readonly SpanProcessorConfigModel[] | undefined,
  reading: Reading,
): ExporterSettings[] {
  const defaultDelay = DEFAULTS[signal === 'traces' ? 'OTEL_BSP_SCHEDULE_DELAY' : 'OTEL_BLRP_SCHEDULE_DELAY'];
  return (processors ?? []).flatMap((processor) => {
    const read = (model: BatchSpanProcessorConfigModel, delay: number): ExporterSettings | undefined => {
      const batch = {
        delay: reading.parse(model, 'schedule_delay', milliseconds()) ?? delay,
        maxBatchItems: reading.parse(model, 'max_export_batch_size', integer(1)),
        maxQueueItems: reading.parse(model, 'max_queue_size', integer(1)),
      };
      const limit = reading.parse(model, 'export_timeout', timeout);
      return readExporter(
        model.exporter,
        { id: reading.nameOf(processor), signal, batch, timeout: limit },
        reading,
      );
    };
    return (
      reading.choose<SpanProcessorConfigModel, ExporterSettings>(processor, {
        batch: (model) => read(model, defaultDelay),
        simple: (model) => read(model, 0),
      }) ?? []
    );
  });
}

export function readExporter(
  exporter: SpanExporterConfigModel,
  sending: Sending,
  reading: Reading,
): ExporterSettings | undefined {
  const { id, batch } = sending;
  return reading.choose<SpanExporterConfigModel, ExporterSettings>(exporter, {
    otlp_http: (model) => readOtlp(model, `http/${model.encoding ?? 'protobuf'}`, sending, reading),
    otlp_grpc: (model) => readOtlp(model, 'grpc', sending, reading),
    console: () => ({ type: 'console', id, batch }),
    'otlp_file/development'(model) {
      const path = reading.parse(model, 'output_stream', { expected: 'a file URL', parse: filePath });
      if (model.output_stream) return path ? { type: 'file', id, batch, path, append: true } : undefined;
      return reading.fail(
        reading.pathOf(model),
        'output_stream must be a file:// URL; stdout is not supported',
      );
    },
  });
}

function filePath(url: string): string {
  if (url.startsWith('file:')) return fileURLToPath(url);
  throw new Error('expected a file:// URL; stdout is not supported');
}

/** Goes through the variables of the same meaning, so that both ways give the same exporter. */
function readOtlp(
  model: OtlpModel,
  protocol: OtlpProtocol,
  sending: Sending,
  reading: Reading,
): OtlpSettings {
  const { id, signal, batch } = sending;
  const tls: NonNullable<OtlpModel['tls']> = model.tls ?? {};
  const upper = signal.toUpperCase();
  const values = {
    ...DEFAULTS,
    [`OTEL_EXPORTER_OTLP_${upper}_ENDPOINT`]: reading.parse(model, 'endpoint', endpoint),
    OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
    OTEL_EXPORTER_OTLP_HEADERS: readHeaders(model, reading),
    OTEL_EXPORTER_OTLP_COMPRESSION: reading.parse(model, 'compression', oneOf('gzip', 'none')) ?? 'none',
    OTEL_EXPORTER_OTLP_INSECURE: tls.insecure ?? false,
    OTEL_EXPORTER_OTLP_CERTIFICATE: reading.parse(tls, 'ca_file', readableFile),
    OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: reading.parse(tls, 'cert_file', readableFile),
    OTEL_EXPORTER_OTLP_CLIENT_KEY: reading.parse(tls, 'key_file', readableFile),
  };
  const settings = exportersOf(values, signal)[0] as OtlpSettings;
  const isSecure = settings.url.startsWith('https:');
  if (!isSecure && (settings.tls.ca ?? settings.tls.certificate) && protocol === 'grpc' && !tls.insecure)
    reading.fail(reading.pathOf(model, 'tls'), 'certificates need an endpoint that starts with https://');
  if (isSecure && tls.insecure)
    reading.warn(reading.pathOf(tls, 'insecure'), 'it has no effect on an https:// endpoint');
  const limit = reading.parse(model, 'timeout', timeout) ?? settings.timeout;
  return {
    ...settings,
    id,
    batch,
    timeout: Math.min(limit, sending.timeout ?? DEFAULTS.OTEL_BSP_EXPORT_TIMEOUT),
  };
}

function readHeaders(model: OtlpModel, reading: Reading): Pairs {
  const listed = (model.headers ?? []).map((header) => {
    const { name, value } = header;
    if (value === null) return {};
    const pair = [name, value].map((part) => encodeURIComponent(part.toWellFormed())).join('=');
    return headerPairs.parse(pair, (problem) =>
      reading.warn(reading.pathOf(header), problem.replace('entry 1', 'it')),
    );
  });
  return Object.assign({}, reading.parse(model, 'headers_list', headerPairs), ...listed) as Pairs;
}
