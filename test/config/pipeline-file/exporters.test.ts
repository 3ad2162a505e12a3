import path from 'node:path';
import { expect, test } from 'vitest';
import { EXPORTERS } from '../../../src/config/pipeline-file/exporters/index.ts';
import { readSettings } from '../../support/settings.ts';

const read = (type: string, block: object) =>
  readSettings(block, (settings) => EXPORTERS.get(type)(settings)('logs'));
const grpc = { endpoint: 'collector:4317' };
const insecure = { insecure: true };

test.each([
  ['otlp', grpc, { protocol: 'grpc', url: 'https://collector:4317', compression: 'gzip', timeout: 5000 }],
  ['otlp_grpc', { ...grpc, tls: insecure }, { url: 'http://collector:4317' }],
  ['otlp', { endpoint: 'https://collector:443', tls: insecure }, { url: 'https://collector:443' }],
  ['otlp', { endpoint: 'dns:///[::1]:4317', tls: insecure }, { url: 'http://[::1]:4317' }],
  [
    'otlp',
    { ...grpc, tls: { ca_file: 'ca.pem', cert_pem: 'C', key_pem: 'K', server_name_override: 'name' } },
    {
      tls: {
        ca: { file: path.resolve('ca.pem') },
        certificate: { pem: 'C' },
        key: { pem: 'K' },
        serverName: 'name',
      },
    },
  ],
  [
    'otlphttp',
    { endpoint: 'http://a/base/' },
    { protocol: 'http/protobuf', url: 'http://a/base/v1/logs', timeout: 30_000 },
  ],
  [
    'otlp_http',
    { endpoint: 'http://a', logs_endpoint: 'https://b/in', encoding: 'json' },
    { protocol: 'http/json', url: 'https://b/in' },
  ],
  [
    'otlp',
    { ...grpc, headers: { 'X-Key': 'a=b\n' }, compression: 'none' },
    { headers: { 'x-key': 'a=b' }, compression: 'none' },
  ],
  [
    'otlp',
    {
      ...grpc,
      retry_on_failure: { max_interval: '1m' },
      sending_queue: { sizer: 'items', queue_size: 900, batch: { max_size: 50 } },
    },
    { retry: { maxInterval: 60_000 }, batch: { maxQueueItems: 900, maxBatchItems: 50, delay: 200 } },
  ],
  [
    'file',
    { path: 'out.jsonl', flush_interval: '2s' },
    { path: path.resolve('out.jsonl'), append: false, batch: { delay: 2000 } },
  ],
  ['debug', { verbosity: 'Detailed' }, { type: 'debug', verbosity: 'detailed' }],
])('%s %j', (type, block, result) => {
  expect(read(type, block)).toMatchObject({ result, errors: [], notices: [] });
});

test.each([
  ['otlp', { ...grpc, auth: { authenticator: 'oauth' } }, 'auth: is not supported'],
  ['otlp', { ...grpc, tls: { min_version: '1.3' } }, 'tls.min_version: is not supported'],
  ['otlp', { ...grpc, tls: { cert_file: 'a' } }, 'a client certificate and its key go together'],
  ['otlp', { ...grpc, headers: { a: 'b\r\nc: d' } }, 'headers.a: has a character that a header cannot hold'],
  ['otlp', { endpoint: 'http://collector:4318/v1/traces' }, 'expected host:port'],
  ['otlphttp', { endpoint: 'collector:4318' }, 'starts with http://'],
  ['otlphttp', { endpoint: 'http://a', proxy_url: 'http://b' }, 'proxy_url: is not supported'],
  ['file', { path: 'a', rotation: null }, 'rotation: is not supported'],
  ['file', { path: 'a', format: 'proto' }, 'format: is not supported'],
  ['debug', { output_paths: ['a.log'] }, 'use the file exporter'],
])('%s refuses %j', (type, block, message) => {
  expect(read(type, block).errors).toEqual([expect.stringContaining(message)]);
});

test('an option that only tunes is named, and does not stop export', () => {
  const { errors, notices } = read('otlp', {
    ...grpc,
    compression: 'zstd',
    keepalive: { time: '10s' },
    sending_queue: { queue_size: 5000, storage: 'file_storage' },
  });
  expect(errors).toEqual([]);
  expect(notices).toEqual([
    expect.stringMatching(/: keepalive, sending_queue.queue_size$/),
    expect.stringContaining('gzip is used instead'),
    expect.stringContaining('OTEL_NODE_SPOOL_DIR'),
  ]);
});
