import { createRequire } from 'node:module';
import type { ExporterSettings } from '../config/exporter-settings.ts';
import type { RecordOf, Signal } from '../model/signal.ts';
import type { Format } from './encoding/format.ts';
import { protobufFormat } from './encoding/protobuf-format.ts';
import { localEndpoint, networkEndpoint, type Endpoint } from './report/endpoint.ts';
import type { Connection, Target } from './transport/connection.ts';
import type { Sender } from './transport/sender.ts';

const require = createRequire(import.meta.url);

/** The exporters whose records are queued as bytes. */
export type QueuedSettings = Extract<ExporterSettings, { type: 'otlp' | 'zipkin' | 'file' }>;

export interface Route<Item> {
  format: Format<Item>;
  endpoint: Endpoint;
  connection: Connection;
}

/** How one exporter's records are written, and where the bytes go. */
export function routeFor<S extends Signal>(
  signal: S,
  settings: QueuedSettings,
  sender: Sender,
): Route<RecordOf[S]> {
  if (settings.type === 'file') {
    const { connectToFile } = require('./local/file.lazy.ts') as typeof import('./local/file.lazy.ts');
    const connection = connectToFile(settings.path, settings.append);
    return { format: jsonFormat(signal, '\n'), endpoint: localEndpoint(signal, settings.path), connection };
  }
  const { url, timeout } = settings;
  const { protocol, headers, compression, tls } =
    settings.type === 'otlp'
      ? settings
      : ({ protocol: 'zipkin', headers: {}, compression: 'none', tls: {} } as const);
  const target: Target = { signal, protocol, url, headers, compression, timeout, tls };
  return {
    format: formatFor(signal, protocol),
    endpoint: networkEndpoint(target, settings.id),
    connection: sender.connect(target),
  };
}

function formatFor<S extends Signal>(signal: S, protocol: Target['protocol']): Format<RecordOf[S]> {
  if (protocol === 'http/json') return jsonFormat(signal, '');
  if (protocol !== 'zipkin') return protobufFormat(signal);
  const zipkin =
    require('./encoding/zipkin-format.lazy.ts') as typeof import('./encoding/zipkin-format.lazy.ts');
  return zipkin.zipkinFormat as Format<RecordOf[S]>;
}

function jsonFormat<S extends Signal>(signal: S, ending: string): Format<RecordOf[S]> {
  const json = require('./encoding/json-format.lazy.ts') as typeof import('./encoding/json-format.lazy.ts');
  return json.jsonFormat(signal, ending);
}
