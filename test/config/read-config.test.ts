import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { configurationPage, PAGE } from '../../scripts/configuration-docs.ts';
import { readConfig, unknownVariables } from '../../src/config/index.ts';
import { VARIABLES } from '../../src/config/variables/index.ts';

const NAMES = Object.keys(VARIABLES);
const otlp = (env, signal = 'traces') => readConfig(env).exporters[signal][0];

describe('parsing', () => {
  test('an empty or blank variable is unset', () => {
    const config = readConfig(Object.fromEntries(NAMES.map((name, index) => [name, index % 2 ? '' : ' '])));
    expect(config.values).toEqual(readConfig({}).values);
    expect(config.warnings).toEqual([]);
  });

  test.each([
    ['OTEL_SDK_DISABLED', 'TRUE', true],
    ['OTEL_TRACES_SAMPLER', 'Always_Off', 'always_off'],
    ['OTEL_PROPAGATORS', 'B3, tracecontext,b3', ['b3', 'tracecontext']],
    ['OTEL_BSP_SCHEDULE_DELAY', ' 0\r', 0],
    ['OTEL_BSP_SCHEDULE_DELAY', '99999999999', 2 ** 31 - 1],
    ['OTEL_EXPORTER_OTLP_TIMEOUT', '0', 2 ** 31 - 1],
    ['OTEL_RESOURCE_ATTRIBUTES', 'a=1, b%2Cc = x%3Dy=z ,', { a: '1', 'b,c': 'x=y=z' }],
    [
      'OTEL_EXPORTER_OTLP_HEADERS',
      'Authorization=Basic%20dTpw==,x=a+b',
      { authorization: 'Basic dTpw==', x: 'a+b' },
    ],
  ])('%s=%j', (name, text, value) => {
    const config = readConfig({ [name]: text });
    expect(config.values[name]).toEqual(value);
    expect(config.warnings).toEqual([]);
  });

  test.each([
    ['OTEL_SDK_DISABLED', '1'],
    ['OTEL_BSP_SCHEDULE_DELAY', '5s'],
    ['OTEL_BSP_SCHEDULE_DELAY', '-1'],
    ['OTEL_BSP_MAX_QUEUE_SIZE', '0'],
    ['OTEL_ATTRIBUTE_COUNT_LIMIT', '1.5'],
    ['OTEL_EXPORTER_PROMETHEUS_PORT', '70000'],
    ['OTEL_EXPORTER_OTLP_LOGS_PROTOCOL', 'http'],
    ['OTEL_TRACES_EXPORTER', 'jaeger,prometheus'],
    ['OTEL_EXPORTER_OTLP_ENDPOINT', 'ftp://collector'],
    ['OTEL_EXPORTER_OTLP_ENDPOINT', '"http://collector"'],
    ['OTEL_RESOURCE_ATTRIBUTES', 'a=1,b'],
    ['OTEL_RESOURCE_ATTRIBUTES', 'a=100%'],
  ])('%s=%j draws one warning and falls back', (name, text) => {
    const config = readConfig({ [name]: text });
    expect(config.values[name]).toEqual(VARIABLES[name].default);
    expect(config.warnings).toEqual([expect.stringContaining(name)]);
  });

  test('a bad item costs only itself, and a header value is never shown', () => {
    const config = readConfig({
      OTEL_TRACES_EXPORTER: 'console,jaeger',
      OTEL_EXPORTER_OTLP_HEADERS: 'ok=1,Bearer hunter2,split=hunter2%0D%0Ax:y,bad name=hunter2',
    });
    expect(config.values.OTEL_TRACES_EXPORTER).toEqual(['console']);
    expect(config.values.OTEL_EXPORTER_OTLP_HEADERS).toEqual({ ok: '1' });
    expect(config.warnings).toHaveLength(2);
    expect(config.warnings.join()).not.toContain('hunter2');
  });

  test('no text in any variable can throw', () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.webUrl(),
      fc.stringMatching(/^(unix|grpc|http):\/\/.{0,8}$/),
    );
    fc.assert(
      fc.property(
        fc.oneof(fc.constantFrom(...NAMES), fc.constant('OTEL_EXPORTER_OTLP_ENDPOINT')),
        text,
        (name, value) => {
          expect(readConfig({ [name]: value }).warnings.length).toBeLessThanOrEqual(1);
        },
      ),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('an unknown name gets a suggestion', () => {
    expect(unknownVariables({ OTEL_SERVICE_NAEM: 'x', OTEL_SERVICE_NAME: 'x', PATH: '' })).toEqual([
      expect.stringMatching(/^OTEL_SERVICE_NAEM .*"OTEL_SERVICE_NAME"/),
    ]);
  });
});

describe('OTLP settings', () => {
  test.each([
    [undefined, undefined, 'grpc', 'http://localhost:4317/'],
    [undefined, 'http/json', 'http/json', 'http://localhost:4318/v1/traces'],
    ['http://host:4317', undefined, 'grpc', 'http://host:4317/'],
    ['grpc://host:9', undefined, 'grpc', 'http://host:9/'],
    ['grpcs://host:9', undefined, 'grpc', 'https://host:9/'],
    ['host:4317', undefined, 'grpc', 'https://host:4317/'],
    ['unix:///run/otel.sock', undefined, 'grpc', 'unix:///run/otel.sock'],
    ['http://host:4318', undefined, 'http/protobuf', 'http://host:4318/v1/traces'],
    ['https://host/otlp/', undefined, 'http/protobuf', 'https://host/otlp/v1/traces'],
    ['http://[::1]:4317', 'http/protobuf', 'http/protobuf', 'http://[::1]:4317/v1/traces'],
  ])('%s with protocol %s', (endpoint, given, protocol, url) => {
    expect(otlp({ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_EXPORTER_OTLP_PROTOCOL: given })).toMatchObject(
      { protocol, url },
    );
  });

  test("a signal's own variables win, and its endpoint is used as it is", () => {
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: 'host:4317',
      OTEL_EXPORTER_OTLP_INSECURE: 'true',
      OTEL_EXPORTER_OTLP_HEADERS: 'a=1,b=1',
      OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
      OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: 'https://logs/in',
      OTEL_EXPORTER_OTLP_LOGS_HEADERS: 'b=2',
      OTEL_EXPORTER_OTLP_LOGS_COMPRESSION: 'none',
      OTEL_EXPORTER_OTLP_LOGS_CERTIFICATE: 'ca.pem',
      OTEL_BLRP_EXPORT_TIMEOUT: '700',
    };
    expect(otlp(env)).toMatchObject({
      protocol: 'grpc',
      url: 'http://host:4317/',
      compression: 'gzip',
      timeout: 10_000,
    });
    expect(otlp(env, 'logs')).toMatchObject({
      protocol: 'http/protobuf',
      url: 'https://logs/in',
      headers: { a: '1', b: '2' },
      compression: 'none',
      tls: { ca: { file: 'ca.pem' } },
      timeout: 700,
    });
  });

  test('lists of exporters, and none', () => {
    const { exporters } = readConfig({
      OTEL_TRACES_EXPORTER: 'zipkin,console',
      OTEL_LOGS_EXPORTER: 'otlp,none',
    });
    expect(exporters.traces.map(({ type }) => type)).toEqual(['zipkin', 'console']);
    expect(exporters.logs).toEqual([]);
  });
});

test('the docs page is what the table generates', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(configurationPage());
});
