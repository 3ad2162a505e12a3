import { expect, test } from 'vitest';
import { loadPipelineText } from '../../../src/pipeline/plan/load.ts';

const load = (text: string, env = {}) => loadPipelineText('otel.yaml', { text }, env);

test('every error is reported at once, at its line and column', () => {
  const { errors, blueprint } = load(`receivers:
  otlp:
processors:
  filter:
    error_mod: ignore
    trace_conditions:
      - span.name = "a"
      - span.nmae == "a"
  transform:
    log_statements:
      - sett(log.body, 1)
      - set(log.body, "a: b")
      - set(log.bdy, 1)
  tail_sampler:
exporters:
  otlp: { endpoint: "collector:4317", timeout: soon }
service:
  pipelines:
    traces: { receivers: [otlp], processors: [filter, transform, tail_sampler, bacth], exporters: [otlp] }
`);
  expect(blueprint).toBeUndefined();
  expect(errors.map((error) => /^otel\.yaml:(\d+:\d+): /.exec(error)[1])).toEqual(
    '5:5 7:9 8:9 11:9 12:9 13:9 14:3 16:48 19:80'.split(' '),
  );
  expect(errors[0]).toBe(
    'otel.yaml:5:5: processors.filter: unknown key "error_mod". Did you mean "error_mode"?',
  );
  expect(errors[1]).toMatch(/span\.name = "a"\n +\^/);
  expect(errors[4]).toContain('Put the whole rule in single quotes');
  expect(errors[6]).toContain('unknown processor "tail_sampler". Did you mean "tail_sampling"?');
});

test("the parts of a Collector's file that cannot run here are named in one notice", () => {
  const { errors, notices, blueprint } = load(`
receivers:
  otlp: { protocols: { grpc: { endpoint: "\${env:POD_IP}:4317" } } }
  prometheus: { config: { anything: "\${vault:x}" } }
extensions: { health_check: }
processors: { k8sattributes: , batch: }
exporters: { debug: , kafka: { brokers: [a] }, otlp: { endpoint: "\${env:ONLY_THERE}", auth: { authenticator: a } } }
service:
  extensions: [health_check]
  telemetry: { logs: { level: debug } }
  pipelines:
    metrics: { receivers: [otlp, prometheus], processors: [batch], exporters: [debug] }
    metrics/scraped: { receivers: [prometheus], processors: [k8sattributes], exporters: [kafka, otlp] }
    profiles: { receivers: [otlp], exporters: [debug] }`);
  expect(errors).toEqual([]);
  expect(blueprint.pipelines.map(({ id }) => id)).toEqual(['metrics', 'traces', 'logs']);
  expect(notices).toEqual([
    'otel.yaml: ignored, as they have no effect in a process: service.telemetry, service.pipelines.metrics/scraped, ' +
      'service.pipelines.profiles, receivers.prometheus, extensions.health_check, processors.k8sattributes, ' +
      'exporters.kafka, exporters.otlp (not in use)',
  ]);
});

test('a signal whose pipelines all lack the otlp receiver is not exported around them', () => {
  const { blueprint, notices } = load(`
receivers: { zipkin: }
exporters: { debug: }
service: { pipelines: { traces: { receivers: [zipkin], exporters: [debug] } } }`);
  expect(blueprint.entries.traces).toEqual([]);
  expect(notices[1]).toContain("this process's own traces are not exported");
});

test('the short form runs each processor, in order, on the signals that it supports', () => {
  const { entries } = load(
    'processors: { transform: , tail_sampling: { policies: [{ name: a, type: always_sample }] }, batch: }',
  ).blueprint;
  expect([entries.traces, entries.logs].map(([{ processors }]) => processors.map(({ id }) => id))).toEqual([
    ['transform', 'tail_sampling', 'batch'],
    ['transform', 'batch'],
  ]);
});

const using = (exporter: string) =>
  `service: { pipelines: { logs: { receivers: [otlp], exporters: [${exporter}] } } }\nreceivers: { otlp: }\n`;

test.each([
  ['# nothing yet', 'neither processors nor service.pipelines'],
  ['processors:', 'neither processors nor service.pipelines'],
  ['- processors', 'expected a map of settings, but found a list'],
  ['processors: [batch]', 'processors: expected a map, but found a list'],
  ['processors: {}\nexporters: { debug: }', '2:1: exporters: has no effect without service.pipelines'],
  ['processors: {}\nservice: { pipeline: {} }', 'Did you mean "pipelines"?'],
  ['processors: {}\nservice: { pipelines: }', 'needs at least one pipeline'],
  [
    'processors: { filter: { metrics: { include: { match_type: expr, expressions: [a] } } } }',
    'Write the expressions in OTTL',
  ],
  [
    `${using('kafka')}exporters: { kafka: }`,
    'unknown exporter "kafka". The ones that run in a process are debug, file,',
  ],
  [`${using('count')}connectors: { count: }`, 'unknown connector "count"'],
  [
    `${using('debug')}exporters: { debug: }\nconnectors: { debug: }`,
    'is the id of a connector and of a receiver or exporter',
  ],
])('%j is refused', (text, message) => {
  expect(load(text).errors).toEqual(expect.arrayContaining([expect.stringContaining(message)]));
});

test('a file receiver finds its storage, and feeds only logs', () => {
  const file = (storage: string, signal: string) => `
receivers: { file_log: { include: [app.log], storage: ${storage} } }
extensions: { file_storage: { directory: offsets } }
exporters: { debug: }
service: { extensions: [file_storage], pipelines: { ${signal}: { receivers: [file_log], exporters: [debug] } } }`;
  const { blueprint, notices } = load(file('file_storage', 'logs'));
  expect(blueprint.sources).toMatchObject([{ id: 'file_log', pipelines: [{ id: 'logs' }] }]);
  expect(notices).toEqual([expect.stringContaining('own logs are not exported')]);
  expect(load(file('file_storag', 'traces')).errors).toEqual([
    expect.stringContaining('"file_storag" is not defined under extensions. Did you mean "file_storage"?'),
    expect.stringContaining('"file_log" gives logs, not traces'),
  ]);
});
