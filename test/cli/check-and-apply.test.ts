import { expect, test } from 'vitest';
import { fromOtlpJson } from '../../src/model/otlp-json/index.ts';
import { loadPipelineText } from '../../src/pipeline/plan/load.ts';
import { logs, metrics, spans } from '../pipeline/configurations/inputs.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { cli, startApp } from '../support/app.ts';

function run(command: string, files = {}, { input = '', env = {} } = {}) {
  const app = startApp({ entry: cli, nodeArgs: [], args: command.split(' '), files, env });
  app.child.stdin.on('error', () => {}).end(input);
  return app.exited;
}

const documentsIn = (stdout: string) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => fromOtlpJson(line));
const linesOf = (fixtures) => fixtures.map(({ input }) => `${JSON.stringify(input)}\r\n`).join('');

const routed = `
receivers: { otlp: }
processors:
  filter:
    metric_conditions: ['datapoint.attributes["route"] == "/health"']
  transform:
    log_statements: ['set(log.severity_text, "LOUD") where log.severity_number == 17']
connectors:
  routing:
    table:
      - { context: request, condition: 'request["tenant"] == "acme"', action: copy, pipelines: [logs/acme] }
      - { context: log, condition: 'severity_number > 16', pipelines: [logs/loud] }
exporters:
  debug:
  otlp_http: { endpoint: "https://user:secret@otlp.example.com/in" }
service:
  pipelines:
    logs: { receivers: [otlp], processors: [transform], exporters: [routing] }
    logs/acme: { receivers: [routing], exporters: [debug] }
    logs/loud: { receivers: [routing], exporters: [otlp_http] }
    metrics: { receivers: [otlp], processors: [filter], exporters: [debug, otlp_http] }`;

test('the examples of the docs give what they show', async () => {
  const codeIn = (language: string) => codeBlocks('docs/check-and-apply.md', language);
  const files = { 'otel.yaml': codeIn('yaml')[0], 'spans.json': codeIn('json')[0] };
  expect(codeIn('console')).toHaveLength(2);
  for (const session of codeIn('console')) {
    const [, command, redirection, shown] = /^\$ org-otel (.*?)( > \S+)?\n([^]*)/.exec(session);
    const { code, stdout, stderr } = await run(command, files);
    expect([code, redirection ? stderr : stdout + stderr]).toEqual([0, shown]);
  }
  const loaded = codeBlocks('docs/pipeline.md', 'yaml').map((code) =>
    loadPipelineText('docs', { text: code }, { VENDOR_KEY: 'key' }),
  );
  expect(loaded).toMatchObject([
    { errors: [], notices: [] },
    { errors: [], notices: [] },
  ]);
});

test('check prints routes and drop rules, and no credential', async () => {
  const env = { OTEL_NODE_PIPELINE_FILE: 'otel.yaml', OTEL_NODE_DROP_LOGS: 'body == nil' };
  expect((await run('check', { 'otel.yaml': routed }, { env })).stdout).toBe(`traces: otlp
  → the exporters of the environment
logs: otlp → OTEL_NODE_DROP_LOGS → transform
  → routing
    copy if request["tenant"] == "acme"
      → logs/acme
    move if severity_number > 16
      → logs/loud
    the rest
      dropped
logs/acme: routing
  → debug (stderr)
logs/loud: routing
  → otlp_http (http/protobuf, https://otlp.example.com/in/v1/logs)
metrics: otlp → filter
  → debug (stderr)
  → otlp_http (http/protobuf, https://otlp.example.com/in/v1/metrics)
`);
});

test('check reports the errors of the variables and the file together, with control characters escaped', async () => {
  const files = { 'otel.yaml': 'processors:\n  batch: { "\\e[31m": 1, timeout: x }' };
  const { code, stdout, stderr } = await run('check otel.yaml', files, {
    env: { OTEL_NODE_DROP_SPANS: 'nam == 1' },
  });
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(
    /^OTEL_NODE_DROP_SPANS: [^]*otel\.yaml:2:12: .*\\u001b[^]*otel\.yaml:2:\d+: .*\n3 errors\.\n$/,
  );
});

test('apply takes lines of several signals on stdin, and explains each record', async () => {
  const input = Buffer.from(`\ufeff${linesOf([...metrics, ...spans, ...logs])}`, 'utf16le');
  const env = { OTEL_NODE_DROP_SPANS: 'name == "POST /orders"' };
  const { code, stdout, stderr } = await run(
    'apply --pipeline otel.yaml --explain',
    { 'otel.yaml': routed },
    { input, env },
  );
  expect(code).toBe(0);
  expect(
    documentsIn(stdout).map(({ records }) => records.map((record) => record.name ?? record.severityText)),
  ).toEqual([
    ['GET /health', 'SELECT orders', 'charge', 'refund'],
    ['LOUD'],
    ['requests', 'heap.used', 'duration'],
  ]);
  for (const story of [
    '"POST /orders"\n  dropped by OTEL_NODE_DROP_SPANS\n',
    '"SELECT orders"\n  now a root\n  exported to environment\n',
    'log 1 DEBUG\n  dropped by routing: no route matches\n',
    'log 3 ERROR\n  changed by transform: set(log.severity_text, "LOUD") where log.severity_number == 17\n    severityText = "LOUD"\n  moved by routing: severity_number > 16\n  exported to otlp_http\n',
    'metric "requests"\n  changed by filter: datapoint.attributes["route"] == "/health"\n    removed 1 of data.points\n',
  ]) {
    expect(stderr).toContain(story);
  }
});

test('apply shows one exporter, with baggage', async () => {
  const files = { 'otel.yaml': routed, 'in.json': linesOf(logs) };
  const { stdout } = await run(
    'apply --pipeline otel.yaml --exporter debug --baggage tenant=acme in.json',
    files,
  );
  expect(documentsIn(stdout)[0].records).toHaveLength(5);
});

test.each([
  ['--pipeline otel.yaml --exporter debgu', '', 2, 'Did you mean "debug"?'],
  ['-', '', 2, 'Name a pipeline file'],
  ['--pipeline otel.yaml', `${linesOf(logs)}{"resourceLogs":`, 1, 'standard input: line 3: Not valid JSON'],
  ['--pipeline strict.yaml', linesOf(logs), 1, 'transform failed, so the record is not exported'],
])('apply %s fails with its cause', async (options, input, code, message) => {
  const strict = `processors: { transform: { error_mode: propagate, log_statements: ['set(log.body, ParseJSON(log.body))'] } }`;
  const result = await run(`apply ${options}`, { 'otel.yaml': routed, 'strict.yaml': strict }, { input });
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
});
