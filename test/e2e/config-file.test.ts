import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cli, makeProject, runApp } from '../support/app.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver, type Receiver } from '../support/receiver.ts';

const FULL = `file_format: "1.1"
attribute_limits: { attribute_value_length_limit: 8 }
resource:
  schema_url: https://opentelemetry.io/schemas/1.30.0
  attributes: [{ name: replicas, value: 3, type: int }, { name: zones, value: [a, b], type: string_array }]
  attributes_list: team=\${TEAM},replicas=9
  detection/development: { detectors: [service: {}, host: {}] }
propagator: { composite: [tracecontext: {}], composite_list: "b3multi,baggage" }
tracer_provider:
  id_generator: { random: }
  limits: { attribute_count_limit: 2, event_count_limit: 1, event_attribute_count_limit: 1, link_count_limit: 1, link_attribute_count_limit: 1 }
  sampler:
    parent_based:
      root: { trace_id_ratio_based: { ratio: 1 } }
      remote_parent_sampled: { always_off: }
      remote_parent_not_sampled: { always_on: }
  processors:
    - batch:
        max_export_batch_size: 100
        max_queue_size: 1000
        schedule_delay: 60000
        export_timeout: 20000
        exporter:
          otlp_http:
            endpoint: \${HTTP}/custom/traces
            compression: gzip
            timeout: 20000
            headers: [{ name: x-key, value: first }]
            headers_list: x-key=second,x-more=a%20b
    - simple:
        exporter:
          otlp_grpc:
            endpoint: \${GRPC}
            tls: { insecure: true }
logger_provider:
  limits: { attribute_count_limit: 1 }
  processors:
    - batch:
        exporter:
          otlp_http:
            endpoint: \${HTTP}/v1/logs
meter_provider:
  readers:
    - periodic:
        interval: 600000
        timeout: 20000
        max_export_batch_size/development: 2
        exporter:
          otlp_http:
            endpoint: \${HTTP}/v1/metrics
            temporality_preference: delta
            default_histogram_aggregation: base2_exponential_bucket_histogram
    - periodic:
        exporter:
          otlp_grpc:
            endpoint: \${GRPC}
  views:
    - selector: { instrument_name: orders, instrument_type: counter, meter_name: app }
      stream: { name: orders.total, description: Renamed, attribute_keys: { excluded: [user] } }
    - selector: { unit: By }
      stream: { aggregation: { explicit_bucket_histogram: { boundaries: [1, 10], record_min_max: false } } }
    - selector: { instrument_name: noise* }
      stream: { aggregation: { drop: } }
`;

const WORK = `
const { trace, logs, metrics, propagation, ROOT_CONTEXT } = require('@opentelemetry/api');
const tracer = trace.getTracer('app');
const remote = (traceFlags) => ({ traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags, isRemote: true });
const attributes = { a: 'a long value', b: 2, c: 3 };
const span = tracer.startSpan('root', { attributes, links: [0, 1].map(() => ({ context: remote(1), attributes })) });
span.addEvent('one', attributes).addEvent('two', attributes).end();
for (const flags of [0, 1]) tracer.startSpan('flags ' + flags, {}, trace.setSpanContext(ROOT_CONTEXT, remote(flags))).end();
const headers = {};
propagation.inject(trace.setSpan(ROOT_CONTEXT, span), headers);
console.log(Object.keys(headers).sort().join());
logs.getLogger('app').emit({ body: 'hello', attributes });
const meter = metrics.getMeter('app');
for (const user of ['x', 'y']) meter.createCounter('orders').add(1, { user, kind: 'web' });
meter.createHistogram('size', { unit: 'By' }).record(5);
for (const route of 'abcde') meter.createHistogram('latency').record(4, { route });
meter.createCounter('noise.level').add(1);
meter.createObservableGauge('heat').addCallback((result) => result.observe(7));
const depth = meter.createObservableUpDownCounter('depth');
const removed = (result) => result.observe(depth, 100, { removed: true });
for (const callback of [(result) => result.observe(depth, 3), removed]) meter.addBatchObservableCallback(callback, [depth]);
meter.removeBatchObservableCallback(removed, [depth]);
`;

const addresses = (receiver: Receiver) => ({
  OTEL_CONFIG_FILE: 'otel.yaml',
  HTTP: receiver.url,
  COLLECTOR: receiver.url,
  GRPC: receiver.urlFor('grpc'),
});
const distinct = (items: unknown[]) => [...new Set(items.map((item) => JSON.stringify(item)))].toSorted();

async function digestOf(source: string, nodeArgs?: string[]) {
  const receiver = await startReceiver();
  const env = {
    ...addresses(receiver),
    TEAM: 'shop',
    OTEL_SERVICE_NAME: 'checkout',
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'pino',
    OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'false',
  };
  const result = await runApp({ source, nodeArgs, env, files: { 'otel.yaml': FULL } });
  expect([result.code, receiver.errors]).toEqual([0, []]);
  expect(result.stderr).not.toContain('[@org/otel]');
  const { resource } = receiver.spans[0];
  return {
    stdout: result.stdout,
    resource: ['service.name', 'team', 'replicas', 'zones', 'host.name', 'os.type', 'process.pid'].map(
      (key) => resource[key],
    ),
    schemaUrl: receiver.requests.find(({ signal }) => signal === 'traces')!.body.resourceSpans[0].schemaUrl,
    requests: distinct(
      receiver.requests.map((request) => [
        request.protocol,
        request.path,
        request.compressed,
        request.headers['x-key'],
        request.headers['x-more'],
      ]),
    ),
    mostPoints: Math.max(
      ...receiver.requests
        .filter(({ path }) => path === '/v1/metrics')
        .map(({ metrics }) => metrics.flatMap(({ points }) => points).length),
    ),
    spans: receiver.spans
      .map((span) =>
        JSON.stringify([
          span.name,
          span.attributes,
          span.droppedAttributesCount,
          span.events.map(({ name, attributes }) => [name, attributes]),
          span.links.map((link) => link.attributes),
        ]),
      )
      .toSorted(),
    logs: receiver.logs.map((log) => [log.body, log.attributes]),
    metrics: distinct(
      receiver.requests
        .flatMap(({ protocol, metrics }) => metrics.map((metric) => ({ ...metric, protocol })))
        .flatMap(({ protocol, name, description, type, temporality, points }) =>
          points.map((point) => [
            protocol,
            name,
            description,
            type,
            temporality,
            point.attributes,
            point.value,
            point.bucketCounts,
            point.min,
          ]),
        ),
    ),
  };
}

test("a file means what it means to upstream's startNodeSDK", async () => {
  const upstream = `const sdk = require('@opentelemetry/sdk-node').startNodeSDK();${WORK}setTimeout(() => sdk.shutdown(), 100);`;
  const [ours, theirs] = await Promise.all([digestOf(WORK), digestOf(upstream, [])]);
  expect(ours).toEqual(theirs);
  expect([ours.spans.length, ours.logs.length, ours.metrics.length, ours.requests.length]).toEqual([
    4, 1, 18, 5,
  ]);
});

test("the manual's file keeps the rules and the last flush, and ignores the standard variables", async () => {
  const [receiver, bystander] = await Promise.all([startReceiver(), startReceiver()]);
  const folder = makeProject({
    'otel.yaml': codeBlocks('docs/fitting-in.md', 'yaml')[0],
    'rules.yaml': `processors:\n  transform:\n    trace_statements: ['delete_key(span.attributes, "a")']\n`,
    'app.cjs': `${WORK}tracer.startSpan('open'); process.exit(3);`,
  });
  const env = {
    ...bystander.env,
    ...addresses(receiver),
    OTEL_TRACES_SAMPLER: 'always_off',

    OTEL_NODE_DROP_SPANS: 'span.name == "flags 1"',
    OTEL_NODE_PIPELINE_FILE: 'rules.yaml',
  };
  const result = await runApp({ folder, env });
  expect(result.code).toBe(3);
  expect(result.stderr).toMatch(/^\[@org\/otel\] Ignored, .*OTEL_TRACES_SAMPLER\.\n$/);
  expect(receiver.spans.map(({ name, attributes }) => [name, attributes.a, attributes.b])).toEqual([
    ['root', undefined, 2],
    ['open', undefined, undefined],
  ]);
  expect(receiver.logs).toMatchObject([{ body: 'hello', resource: { 'service.name': 'checkout' } }]);
  expect([receiver.metrics, bystander.requests]).toEqual([[], []]);

  receiver.clear();
  const doctor = await runApp({ folder, env, nodeArgs: [], entry: cli, args: ['doctor'] });
  expect(doctor.stdout).toContain('otel.yaml: tracer_provider.processors[0]: a test record was accepted');
  expect([doctor.code, receiver.requests.length, bystander.requests.length]).toEqual([0, 2, 0]);
});

test('a bad or disabled file exports nothing, and a bad one ends a strict process', async () => {
  const receiver = await startReceiver();
  const folder = makeProject({
    'otel.yaml': `${FULL}log_level: loud\n`,
    'off.yaml': `${FULL}disabled: true\n`,
    'app.cjs': WORK,
  });
  const env = { ...receiver.env, ...addresses(receiver) };
  const [bad, strict, off] = await Promise.all([
    runApp({ folder, env }),
    runApp({ folder, env: { ...env, OTEL_CONFIG_FILE: 'missing.yaml', OTEL_NODE_STRICT: 'true' } }),
    runApp({ folder, env: { ...env, OTEL_CONFIG_FILE: 'off.yaml' } }),
  ]);
  expect(bad).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/nothing is exported\.\notel\.yaml:\d+:1: log_level/),
  });
  expect(strict).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('missing.yaml: cannot read the file: there is no such file'),
  });
  expect(off).toMatchObject({ code: 0, stderr: '' });
  expect(receiver.requests).toEqual([]);
});

test('the Prometheus, file and console exporters and mutual TLS work from a file', async () => {
  const receiver = await startReceiver({ tls: 'mutual', protocol: 'grpc' });
  const { ca, clientCert, clientKey } = receiver.certificates!;
  const probe = createServer();
  await new Promise<void>((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  const output = path.join(makeProject(), 'spans.jsonl');
  const prometheus = {
    host: '127.0.0.1',
    port,
    scope_info_enabled: false,
    'target_info_enabled/development': false,
  };
  const tls = { ca_file: ca, cert_file: clientCert, key_file: clientKey };
  const delta = {
    endpoint: `${receiver.urlFor('http/json')}/v1/metrics`,
    tls,
    encoding: 'json',
    temporality_preference: 'delta',
  };
  const exporters = [
    { 'otlp_file/development': { output_stream: pathToFileURL(output).href } },
    {
      otlp_grpc: { endpoint: receiver.url, tls },
    },
  ];
  const file = {
    file_format: '1.0',
    tracer_provider: { processors: exporters.map((exporter) => ({ batch: { exporter } })) },
    logger_provider: { processors: [{ simple: { exporter: { console: null } } }] },
    meter_provider: {
      readers: [
        { pull: { exporter: { 'prometheus/development': prometheus } } },
        { periodic: { exporter: { otlp_http: delta } } },
      ],
    },
  };
  const { stdout, stderr } = await runApp({
    source: `${WORK}setTimeout(async () => console.log(await (await fetch('http://127.0.0.1:${port}/metrics')).text()), 50);`,
    files: { 'otel.json': JSON.stringify(file) },
    env: { OTEL_CONFIG_FILE: 'otel.json' },
  });
  expect(stderr).toBe('');
  expect(stdout).toContain('hello');
  expect(receiver.requests.filter(({ signal }) => signal === 'metrics')).toMatchObject([
    { protocol: 'http/json' },
  ]);
  expect(receiver.metrics.filter(({ name }) => name === 'orders')).toMatchObject([{ temporality: 1 }]);
  expect(stdout).toContain('orders_total{user="x",kind="web"} 1');
  expect(stdout).not.toMatch(/target_info|otel_scope/);
  expect(readFileSync(output, 'utf8')).toContain('"name":"root"');
  expect(receiver.spans.map(({ name }) => name)).toContain('root');
});
