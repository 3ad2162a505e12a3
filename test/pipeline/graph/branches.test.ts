import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gauge, log, openPipeline, resource, span } from '../harness.ts';

const twoBranches = `
receivers: { otlp: }
processors:
  filter: { trace_conditions: ['span.name == "middle"'] }
  transform:
    trace_statements: ['set(span.attributes["user"]["name"], "***")', 'set(resource.attributes["for"], span.name)']
exporters: { debug/vendor: , debug/own: , debug/copy: }
service:
  pipelines:
    traces/vendor: { receivers: [otlp], processors: [filter, transform], exporters: [debug/vendor] }
    traces/own: { receivers: [otlp], exporters: [debug/own, debug/copy] }`;

const trace = () => [
  span('leaf', 'middle', { attributes: { user: new Map([['name', 'Ada']]) } }),
  span('middle', 'root'),
  span('root'),
];

test('changes, adoption and resource writes stay in their branch and record', () => {
  const { run, got, parents, expectBalance } = openPipeline({ yaml: twoBranches });
  run(...trace());
  expect(parents('debug/vendor')).toEqual({ leaf: 'root', root: '' });
  expect(got('traces', 'debug/vendor').map((one) => one.resource.attributes.get('for'))).toEqual([
    'leaf',
    'root',
  ]);
  expect(got('traces', 'debug/vendor')[0].attributes.get('user').get('name')).toBe('***');
  expect(got('traces', 'debug/own')).toEqual(trace());
  expect([...resource.attributes.keys()]).toEqual(['service.name']);
  expectBalance();
});

test("the user's processors and exporters get each surviving record once", () => {
  const seen = [];
  const traces = (records) => {
    seen.push(...records.map(({ name }) => name));
    throw new Error('from the app');
  };
  const { run, got, said, expectBalance } = openPipeline({
    yaml: twoBranches,
    dropSpans: 'name == "root"',
    observers: { traces },
    extraDestinations: () => [],
  });
  run(...trace());
  expect(seen).toEqual(['leaf', 'middle']);
  expect(got('traces', 'extra').map(({ name }) => name)).toEqual(seen);
  expect(got('traces', 'debug/own')).toHaveLength(2);
  expect(said.join()).toContain('from the app');
  expectBalance();
});

test('a signal without a pipeline follows the environment, which is otherwise left alone', () => {
  const { destinations } = openPipeline({ yaml: twoBranches });
  expect(destinations.filter(({ id }) => id === 'environment').map(({ signal }) => signal)).toEqual([
    'logs',
    'metrics',
  ]);
});

test('an error in the file stops every signal', () => {
  const { pipeline, run, destinations, stats } = openPipeline({ yaml: 'processors: { k8sattributes: }' });
  run(span('a'));
  pipeline.consumeLog(log('a'));
  pipeline.consumeMetrics([gauge('a', [1])]);
  expect(pipeline.errors).toEqual([expect.stringContaining('otel.yaml:1:15: ')]);
  expect(destinations).toEqual([]);
  for (const signal of ['traces', 'logs', 'metrics'])
    expect(stats(signal).lost).toEqual({ 'invalid configuration': 1 });
});

test('batch and memory_limiter reach the exporters after them', () => {
  const { destinations } = openPipeline({
    yaml: `
receivers: { otlp: }
processors:
  memory_limiter: { check_interval: 1s, limit_mib: 20 }
  batch: { timeout: 2s, send_batch_size: 100 }
connectors: { forward: }
exporters:
  debug/a:
  debug/b: { sending_queue: { batch: { flush_timeout: 50ms } } }
service:
  pipelines:
    logs: { receivers: [otlp], processors: [memory_limiter, batch], exporters: [forward] }
    logs/end: { receivers: [forward], exporters: [debug/a, debug/b] }`,
  });
  // The environment's exporters of traces and metrics have their share too.
  const maxQueueBytes = 2 * 2 ** 20;
  expect(destinations.flatMap(({ settings }) => settings?.batch ?? [])).toEqual([
    { delay: 2000, maxBatchItems: 100, maxQueueBytes },
    { delay: 50, maxBatchItems: 100, maxQueueBytes },
  ]);
});

const KINDS = {
  traces: { context: 'span', key: 'trace', item: 'span.attributes["n"]' },
  logs: { context: 'log', key: 'log', item: 'log.attributes["n"]' },
  metrics: { context: 'datapoint', key: 'metric', item: 'datapoint.value_int' },
};

/** Three pipelines behind a router, with rules that drop, fail, copy and add records. */
function randomFile(signal, { steps, routes, hasDefault, errorMode }) {
  const { context, key, item } = KINDS[signal];
  const processors = {
    filter: { [`${key}_conditions`]: [`${item} == 1`] },
    'filter/failing': {
      error_mode: 'propagate',
      [`${key}_conditions`]: [`${item} == 2 and Len(${item}) > 0`],
    },
    transform: { metric_statements: ['copy_metric(name = "copy") where metric.name == "a"'] },
  };
  const table = routes.map(({ limit, copies, fails }, index) => ({
    context,
    condition: fails ? `${item} == ${limit} and Len(${item}) > ${index}` : `${item} < ${limit}.${index + 1}`,
    action: copies ? 'copy' : 'move',
    pipelines: [`${signal}/a`, `${signal}/b`].slice(index % 2),
  }));
  const pipeline = (receiver, index, exporters) => ({
    receivers: [receiver],
    processors: steps[index],
    exporters,
  });
  return JSON.stringify({
    receivers: { otlp: null },
    processors,
    connectors: {
      routing: { table, error_mode: errorMode, default_pipelines: hasDefault ? [`${signal}/a`] : [] },
    },
    exporters: { 'debug/1': null, 'debug/2': null },
    service: {
      pipelines: {
        [signal]: pipeline('otlp', 0, ['routing', 'debug/1']),
        [`${signal}/a`]: pipeline('routing', 1, ['debug/1', 'debug/2']),
        [`${signal}/b`]: pipeline('routing', 2, ['debug/2']),
      },
    },
  });
}

test('the ledger balances after every step, whatever the graph', () => {
  const shape = fc.record({
    steps: fc.array(fc.shuffledSubarray(['filter', 'filter/failing', 'transform']), {
      minLength: 3,
      maxLength: 3,
    }),
    routes: fc.array(fc.record({ limit: fc.nat(5), copies: fc.boolean(), fails: fc.boolean() }), {
      minLength: 1,
      maxLength: 3,
    }),
    hasDefault: fc.boolean(),
    errorMode: fc.constantFrom('propagate', 'silent'),
  });
  const actions = fc.array(
    fc.tuple(
      fc.constantFrom('start', 'start', 'end', 'end', 'log', 'metrics', 'drain'),
      fc.nat(2),
      fc.nat(5),
    ),
    { minLength: 20, maxLength: 50 },
  );
  const property = fc.property(
    fc.constantFrom(...Object.keys(KINDS)),
    shape,
    fc.boolean(),
    actions,
    (signal, graph, isExtended, script) => {
      const { pipeline, stats, expectBalance } = openPipeline({
        yaml: randomFile(signal, graph),
        ...(isExtended && {
          dropTraces: 'attributes["n"] == 5',
          dropLogs: 'attributes["n"] == 4',
          extraDestinations: () => [],
        }),
      });
      expect(pipeline.errors).toEqual([]);
      for (const [index, [action, trace, n]] of script.entries()) {
        const fields = { traceId: `t${trace}`, attributes: { n } };
        if (action === 'start') pipeline.spanStarted(fields.traceId, `s${index}`, '');
        if (action === 'end') pipeline.consumeSpan(span(`s${index}`, `s${index + n}`, fields));
        if (action === 'log') pipeline.consumeLog(log('text', fields));
        if (action === 'metrics')
          pipeline.consumeMetrics([gauge('a', [n, trace, 3]), gauge('b', [n]), gauge('c', [])]);
        if (action === 'drain') pipeline.drain();
        expectBalance();
      }
      pipeline.drain();
      expect([stats('traces').held, stats('logs').held]).toEqual([0, 0]);
      expectBalance();
    },
  );
  fc.assert(property, { seed: 11, numRuns: 80 });
});

test('what goes to nop reaches nobody, and a signal that has only nop is not wanted', () => {
  const seen = [];
  const { pipeline, bodies, stats, expectBalance } = openPipeline({
    observers: { logs: (records) => seen.push(...records.map(({ body }) => body)) },
    yaml: `
receivers: { otlp: }
connectors:
  routing:
    default_pipelines: [logs/kept]
    table: [{ context: log, condition: 'body == "secret"', pipelines: [logs/bin] }]
exporters: { nop: , debug: }
service:
  pipelines:
    metrics: { receivers: [otlp], exporters: [nop] }
    logs: { receivers: [otlp], exporters: [routing] }
    logs/bin: { receivers: [routing], exporters: [nop] }
    logs/kept: { receivers: [routing], exporters: [nop, debug] }`,
  });
  for (const body of ['secret', 'plain']) pipeline.consumeLog(log(body));
  expect([bodies('debug'), seen, stats('logs').dropped]).toEqual([
    ['plain'],
    ['plain'],
    { 'no exporter': 1 },
  ]);
  expect(pipeline.exports('metrics', 'now')).toBe(false);
  expectBalance();
});
