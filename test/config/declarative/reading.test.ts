import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readEffectiveConfig } from '../../../src/config/declarative/index.ts';
import { WholeDouble } from '../../../src/model/value.ts';
import { makeResource } from '../../../src/model/origin.ts';
import { makeProject } from '../../support/app.ts';

const HEAD = 'file_format: "1.1"\n';
const spansTo = (exporter: string) =>
  `${HEAD}tracer_provider:\n  processors:\n    - batch:\n        exporter:\n          ${exporter}\n`;

function read(content: string | Uint8Array | undefined, env: Record<string, string> = {}) {
  const folder = makeProject(content === undefined ? {} : { 'otel.yaml': content });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const config = readEffectiveConfig({ ...env, OTEL_CONFIG_FILE: path.join(folder, 'otel.yaml') });
  const short = (lines: readonly string[]) => lines.map((line) => line.replaceAll(folder + path.sep, ''));
  return { ...config, errors: short(config.errors), warnings: short(config.warnings) };
}
afterEach(() => void vi.unstubAllEnvs());

test.each(
  [
    [undefined, 'otel.yaml: cannot read the file: there is no such file'],
    ['', 'otel.yaml: expected a map of settings'],
    ['#'.repeat(2 ** 25), 'larger than the limit'],
    ['file_format: 1.0', 'otel.yaml:1:1: file_format: expected "1.0" or "1.1", in quotes'],
    ['file_format: "0.3"', 'file_format: expected'],
    [`${HEAD}resource: [\ndisabled: false`, 'otel.yaml:3:1: not valid YAML'],
    [`${HEAD}disabled: false\ndisabled: true`, 'otel.yaml:3:1: not valid YAML'],
    [`${HEAD}a: ${'['.repeat(50_000)}`, 'not valid YAML'],
    [`${HEAD}a: &a [*a]`, 'circular'],
    [`${HEAD}log_level: \${1x}`, 'otel.yaml:2:12: parse error: invalid env var substitution'],
    [`${HEAD}log_level: loud`, 'otel.yaml:2:1: log_level: expected one of trace,'],
    [
      spansTo('otlp_http: { endpont: x }'),
      'otel.yaml:6:24: tracer_provider.processors[0].batch.exporter.otlp_http.endpont: there is no such setting',
    ],
    [
      spansTo('otlp_htp:'),
      'otel.yaml:6:11: tracer_provider.processors[0].batch.exporter.otlp_htp: "otlp_htp" is not supported. Did you mean',
    ],
    [spansTo('otlp_http: { endpoint: "ftp://x" }'), 'otlp_http.endpoint: expected the scheme'],
    [spansTo('otlp_http: { compression: zstd }'), 'compression: expected one of gzip, none'],
    [spansTo('otlp_http: { tls: { ca_file: /no/such.pem } }'), 'tls.ca_file: ENOENT'],
    [
      spansTo(`otlp_grpc: { tls: { ca_file: ${JSON.stringify(import.meta.filename)} } }`),
      'certificates need an endpoint that starts with https://',
    ],
    [spansTo('otlp_file/development:'), 'stdout is not supported'],
    [
      `${spansTo('console:')}  sampler: { composite/development: { always_on: } }`,
      '"composite/development" is not supported',
    ],
    [
      `${HEAD}propagator: { composite_list: "b3,ottrace" }`,
      'propagator.composite_list: "ottrace" is not supported',
    ],
    [
      `${HEAD}resource: { detection/development: { detectors: [constructor: {}] } }`,
      '"constructor" is not supported',
    ],
    [
      `${HEAD}meter_provider: { readers: [periodic: { exporter: { console: } }], views: [{ selector: {}, stream: {} }] }`,
      'selects nothing',
    ],
  ].map(([content, message]) => ({ content, message: message! })),
)('refuses: $message', ({ content, message }) => {
  const { errors, exporters } = read(content);
  expect(errors).toEqual([expect.stringContaining(message)]);
  expect(exporters).toEqual({ traces: [], logs: [], metrics: [] });
});

test('files read alike however they are saved', () => {
  const text = spansTo('otlp_http: { headers: [{ name: Key, value: "a b,c=%" }] }');
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const content of [
    text,
    windows,
    Buffer.from(windows, 'utf16le'),
    Buffer.from(windows, 'utf16le').swap16(),
  ]) {
    expect(read(content)).toMatchObject({
      errors: [],
      warnings: [],
      exporters: {
        traces: [
          { url: 'http://localhost:4318/v1/traces', protocol: 'http/protobuf', headers: { key: 'a b,c=%' } },
        ],
      },
    });
  }
});

test('standard variables count only through substitution, and ours still apply', () => {
  const { values, exporters, file, warnings } = read(
    spansTo(
      'otlp_grpc:\n            endpoint: ${OTEL_EXPORTER_OTLP_ENDPOINT}\n            timeout: ${LIMIT:-700}',
    ),
    {
      OTEL_EXPORTER_OTLP_ENDPOINT: 'https://collector:4317',
      OTEL_EXPORTER_OTLP_HEADERS: 'key=secret',
      OTEL_SERVICE_NAME: 'ignored',
      OTEL_BSP_SCHEDULE_DELAY: 'never',
      OTEL_NODE_DROP_SPANS: 'true',
      OTEL_SDK_DISABLED: 'true',
    },
  );
  expect(warnings).toEqual([]);
  expect(exporters.traces).toMatchObject([
    { url: 'https://collector:4317/', protocol: 'grpc', timeout: 700, batch: { delay: 5000 } },
  ]);
  expect(exporters.traces[0]).toHaveProperty('headers', {});
  expect(values).toMatchObject({
    OTEL_SERVICE_NAME: undefined,
    OTEL_SDK_DISABLED: true,
    OTEL_NODE_DROP_SPANS: 'true',
    OTEL_PROPAGATORS: ['none'],
  });
  expect(file!.notices).toEqual([
    expect.stringMatching(/: OTEL_SERVICE_NAME, OTEL_EXPORTER_OTLP_HEADERS, OTEL_BSP_SCHEDULE_DELAY\.$/),
  ]);
});

test('every setting without an effect is named', () => {
  const { warnings, errors, values } = read(`${HEAD}tracer_provder: {}
instrumentation/development: { general: {} }
logger_provider:
  processors: [simple: { exporter: { console: } }]
  logger_configurator/development: { default_config: { enabled: false } }
meter_provider:
  readers:
    - periodic: { interval: 500, cardinality_limits: { default: 5 }, exporter: { otlp_http: { temporality_preference: delta } } }
    `);
  expect(errors).toEqual([]);
  expect(warnings.toSorted()).toEqual(
    [
      'otel.yaml:2:1: tracer_provder: this setting is not supported',
      'otel.yaml:3:1: instrumentation/development:',
      'otel.yaml:6:3: logger_provider.logger_configurator/development:',

      'otel.yaml:9:34: meter_provider.readers[0].periodic.cardinality_limits:',
    ].map((part) => expect.stringContaining(part)),
  );
  expect(values.OTEL_METRIC_EXPORT_INTERVAL).toBe(500);
});

test('the resource keeps its types, filters what is detected, and has only the detectors named', () => {
  const { file, values, warnings } = read(`${HEAD}log_level: debug2
resource:
  attributes: [{ name: ratio, value: 2, type: double }, { name: host.id, value: stated }, { name: none, value: }]
  attributes_list: ratio=listed,team=a%20b
  detection/development:
    attributes: { excluded: [host.*] }
    detectors: [host: {}, gcp: {}]
`);
  const detected = makeResource(
    new Map([
      ['host.name', 'secret'],
      ['os.type', 'linux'],
    ]),
  );
  expect(warnings).toEqual([]);
  expect(Object.fromEntries(file!.refineResource(detected).attributes)).toStrictEqual({
    'os.type': 'linux',
    'host.id': 'stated',
    ratio: new WholeDouble(2),
    team: 'a b',
  });
  expect(values).toMatchObject({
    OTEL_NODE_RESOURCE_DETECTORS: ['host', 'os', 'gcp'],
    OTEL_LOG_LEVEL: 'debug',
  });
});
