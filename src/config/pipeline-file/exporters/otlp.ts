import { SIGNALS } from '../../../model/signal.ts';
import type { OtlpSettings } from '../../exporter-settings.ts';
import type { Setting } from '../setting.ts';
import type { ExporterDefinition } from './definition.ts';
import { readQueue, readRetry } from './queue.ts';
import { readTls } from './tls.ts';

const LONGEST_TIMER = 2 ** 31 - 1;
const COMPRESSIONS = [
  'gzip',
  'none',
  '',
  'zstd',
  'snappy',
  'x-snappy-framed',
  'zlib',
  'deflate',
  'lz4',
] as const;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

const GRPC_TUNING = ['balancer_name', 'wait_for_ready', 'user_agent'];
const HTTP_TUNING = [
  'compression_params',
  'disable_keep_alives',
  'force_attempt_http2',
  'http2_ping_timeout',
  'http2_read_idle_timeout',
  'idle_conn_timeout',
  'max_conns_per_host',
  'max_idle_conns',
  'max_idle_conns_per_host',
  'profiles_endpoint',
];

export const readGrpcExporter: ExporterDefinition = (settings) => {
  for (const key of GRPC_TUNING) settings.get(key).ignore();
  settings.get('authority').unsupported('To verify another name, use tls.server_name_override.');
  const { insecure, ...tls } = readTls(settings.get('tls'));
  const url = readGrpcUrl(settings.get('endpoint'), insecure && !tls.ca);
  const shared = readShared(settings, 5000);
  return () => ({ ...shared, protocol: 'grpc', url, tls });
};

export const readHttpExporter: ExporterDefinition = (settings) => {
  for (const key of HTTP_TUNING) settings.get(key).ignore();
  for (const key of ['proxy_url', 'cookies']) settings.get(key).unsupported();
  // Over HTTP the scheme alone decides.
  const { insecure: _insecure, ...tls } = readTls(settings.get('tls'));
  const protocol =
    settings.get('encoding').oneOf(['proto', 'json']) === 'json' ? 'http/json' : 'http/protobuf';
  const base = readHttpUrl(settings.get('endpoint'));
  const ownUrls = new Map(SIGNALS.map((signal) => [signal, readHttpUrl(settings.get(`${signal}_endpoint`))]));
  const shared = readShared(settings, 30_000);
  return (signal) => {
    const url = ownUrls.get(signal) ?? (base && `${base.replace(/\/$/, '')}/v1/${signal}`);
    if (url === undefined) settings.fail(`needs endpoint or ${signal}_endpoint.`);
    return { ...shared, protocol, url: url ?? '', tls };
  };
};

function readShared(
  settings: Setting,
  defaultTimeout: number,
): Omit<OtlpSettings, 'protocol' | 'url' | 'tls'> {
  for (const key of ['keepalive', 'read_buffer_size', 'write_buffer_size']) settings.get(key).ignore();
  settings.get('auth').unsupported('Extensions do not run here; put the credential in headers.');
  for (const key of ['middlewares', 'dialer_middleware']) settings.get(key).unsupported();
  const compression = settings.get('compression').oneOf(COMPRESSIONS) ?? 'gzip';
  const isPlain = compression === 'none' || compression === '';
  if (!isPlain && compression !== 'gzip') settings.get('compression').warn('gzip is used instead.');
  return {
    type: 'otlp',
    headers: readHeaders(settings.get('headers')),
    compression: isPlain ? 'none' : 'gzip',
    timeout: Math.min((settings.get('timeout').duration() ?? defaultTimeout) || Infinity, LONGEST_TIMER),
    retry: readRetry(settings.get('retry_on_failure')),
    batch: readQueue(settings.get('sending_queue')),
  };
}

/** A map, or a list of `name` and `value` pairs. */
function readHeaders(headers: Setting): Record<string, string> {
  const entries: [string, Setting][] =
    headers.kind === 'list'
      ? headers.list().map((pair) => [pair.get('name').string() ?? '', pair.get('value')])
      : headers.entries();
  return Object.fromEntries(
    entries.map(([name, setting]) => {
      // A secret read from a file usually ends in a line break.
      const value = (setting.string() ?? '').trim();
      if (!HEADER_NAME.test(name)) setting.failAtKey('is not a valid header name.');
      if (!HEADER_VALUE.test(value)) setting.fail('has a character that a header cannot hold.');
      return [name.toLowerCase(), value];
    }),
  );
}

function readGrpcUrl(endpoint: Setting, insecure: boolean): string {
  const text = endpoint.required().string();
  if (text === undefined) return '';
  if (text.startsWith('unix:///')) return text;
  const [, scheme, address] =
    /^(?:(https?):\/\/|dns:\/\/\/?|passthrough:\/\/\/)?([^/@]+:\d+)\/?$/.exec(text) ?? [];
  const url = `${scheme === 'https' || !insecure ? 'https' : 'http'}://${address}`;
  if (address === undefined || !URL.canParse(url))
    endpoint.fail('expected host:port, such as collector:4317.');
  return url;
}

function readHttpUrl(endpoint: Setting): string | undefined {
  const text = endpoint.string();
  if (!text) return undefined;
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    endpoint.fail('expected a URL that starts with http:// or https://.');
  }
  return text;
}
