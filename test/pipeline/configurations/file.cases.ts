// The forms of the file itself, and the shape of its graph.
import { configurationCases } from './configuration-case.ts';
import { everything, logs, spans } from './inputs.ts';

const oneLog = [logs[1]];
const setBody = (name: string, text: string, env = {}) => ({
  name,
  yaml: `processors:\n  transform:\n    log_statements:\n      - set(log.body, "${text}") where log.body == "slow"`,
  inputs: oneLog,
  env,
});
const processor = (name: string, block: string, env = {}) => ({
  name,
  yaml: `processors:\n  ${block}`,
  inputs: oneLog,
  env,
});
const insert = (name: string, values: string[], env = {}) =>
  processor(
    name,
    `attributes:\n    actions:${values.map((value, index) => `\n      - action: insert\n        key: k${index}\n        value: ${value}`).join('')}`,
    env,
  );
const service = (name: string, pipelines: string, blocks = '', inputs = logs) => ({
  name,
  yaml: `${blocks}\nservice:\n  pipelines:\n${pipelines.replace(/^/gm, '    ')}`,
  inputs,
});
const exporter = (name: string, block: string) =>
  service(
    name,
    `logs: { receivers: [otlp], exporters: [${block.split(':')[0]}] }`,
    `exporters:\n  ${block}`,
    [],
  );

export default configurationCases([
  setBody(
    'variables',
    '${env:A} ${A} ${env:NONE:-fallback} ${env:A:-fallback} [${env:NONE}] [${env:EMPTY:-fallback}]',
    { A: 'a', EMPTY: '' },
  ),
  setBody('dollar signs', '$$ $$$$ $${B} $$${A} $A $1 5$ {$} $${env:B:-${C}}', { A: 'a', C: 'c' }),
  setBody(
    'variables within variables',
    '${env:${env:NAME}} ${env:NONE:-${env:A}} ${env:INDIRECT} ${env:PRICE}',
    { NAME: 'A', A: 'a', INDIRECT: '<${env:A}>', PRICE: '5$$ or $6' },
  ),
  setBody('a default with colons', '${env:NONE:-http://localhost:4318/a:-b}'),
  setBody('an unclosed variable', '${env:A', { A: 'a' }),
  setBody('a default without env:', '${NONE:-fallback}'),
  setBody('a group number that looks like a variable', '${1}'),
  setBody('an unknown provider', '${vault:secret}'),
  setBody('a variable that names itself', '${env:A}', { A: '${env:A}' }),
  insert('numbers', [
    '100_000',
    '0x1F',
    '0o17',
    '017',
    '089',
    '0b11',
    '-5',
    '+5',
    '1.0',
    '1e3',
    '.5',
    '1_0.5',
    '9007199254740993',
  ]),
  insert('words that look like other types', [
    'yes',
    'off',
    'True',
    '"5"',
    "'true'",
    '1.2.3',
    '12:30',
    '!!str 5',
    '_1',
  ]),
  insert(
    'the types of variables',
    [
      '${env:INT}',
      '"${env:INT}"',
      '${env:BOOL}',
      '${env:FLOAT}',
      'v${env:INT}',
      '${env:QUOTED}',
      '${env:COMMENT}',
      '${env:NONE:-7}',
    ],
    { INT: '0123', BOOL: 'true', FLOAT: '1.50', QUOTED: '"5"', COMMENT: 'a #b' },
  ),
  insert('block scalars', ['|\n          two\n          lines', '>-\n          one\n          line']),
  processor(
    'a string field takes the text of a variable',
    'attributes: { actions: [{ action: insert, key: "${env:KEY}", value: 1 }] }',
    { KEY: '0123' },
  ),
  processor('a list from a variable', 'filter:\n    log_conditions: ${env:RULES}', {
    RULES: `['log.body == "slow"']`,
  }),
  processor('a number for a string', 'attributes: { actions: [{ action: insert, key: 5, value: 1 }] }'),
  processor('a string for a number', 'batch: { send_batch_size: "5" }'),
  processor('a fraction for an integer', 'batch: { send_batch_size: 5.5 }'),
  processor('a negative size', 'batch: { send_batch_size: -1 }'),
  processor(
    'durations',
    'batch: { timeout: 1h2m3.5s4ms }\n  batch/zero: { timeout: 0 }\n  batch/bare: { timeout: 200 }',
  ),
  processor('a duration in days', 'batch: { timeout: 1d }'),
  processor('a duration with a space', 'batch: { timeout: 5 s }'),
  processor('a batch maximum below its size', 'batch: { send_batch_max_size: 100 }'),
  processor('a key in another case', 'batch: { Timeout: 1s }'),
  processor('a key twice', 'batch: { timeout: 1s, timeout: 2s }'),
  processor('an unknown processor', 'filtre:'),
  processor('an id with an empty name', 'batch/:'),
  processor('an id with a slash in its name', 'batch/a/b.c-d:'),
  processor(
    'a memory limiter',
    'memory_limiter: { check_interval: 1s, limit_mib: 4_000, spike_limit_mib: 800 }',
  ),
  processor('a memory limiter with no limit', 'memory_limiter: { check_interval: 1s }'),
  {
    ...processor('a memory limiter with no interval', 'memory_limiter: { limit_percentage: 80 }'),
    differs: { row: '`memory_limiter`', ours: 'out: log0 log1' },
  },
  processor(
    'a spike above the limit',
    'memory_limiter: { check_interval: 1s, limit_mib: 100, spike_limit_mib: 100 }',
  ),
  {
    name: 'anchors and merges',
    inputs: logs,
    yaml: `
      processors:
        transform/a: &base
          error_mode: propagate
          log_statements: [&mark 'set(log.severity_text, Concat([log.severity_text, "+"], ""))']
        transform/b: *base
        transform/c:
          log_statements: [*mark, 'set(log.body, Len(log.severity_number))']
          <<: [{ error_mode: silent }, *base]`,
  },
  {
    name: 'processors run in the order of the pipeline',
    inputs: everything,
    yaml: `
      processors:
        batch:
        filter: { trace_conditions: ['span.name == "noise"'], metric_conditions: ['metric.name == "idle"'] }
        transform: { trace_statements: ['set(span.name, "noise") where span.kind == SPAN_KIND_CLIENT'] }
        filter/unused: { log_conditions: ['log.body != nil'] }
      service:
        pipelines:
          traces/a: { receivers: [otlp], processors: [transform, filter, batch], exporters: [file/a] }
          traces/b: { receivers: [otlp], processors: [filter, transform], exporters: [file/b, file/c] }
          logs: { receivers: [otlp], processors: [filter, transform], exporters: [file/a] }
          metrics: { receivers: [otlp], processors: [filter], exporters: [file/b] }`,
  },
  {
    name: 'forward splits and joins',
    inputs: [...spans, ...logs],
    yaml: `
      processors:
        transform/zone: { log_statements: ['set(resource.attributes["zone"], "eu")'] }
        transform/a: { log_statements: ['set(log.attributes["a"], 1)'] }
        filter: { log_conditions: ['log.severity_number < 13'] }
      connectors: { forward/split: , forward/join: }
      service:
        pipelines:
          logs: { receivers: [otlp], processors: [filter], exporters: [forward/split, file/raw] }
          logs/a: { receivers: [forward/split], processors: [transform/a], exporters: [forward/join] }
          logs/b: { receivers: [forward/split], processors: [transform/zone], exporters: [forward/join] }
          logs/end: { receivers: [forward/join], exporters: [file/end] }
          traces: { receivers: [otlp], exporters: [forward/split] }
          traces/end: { receivers: [forward/split], exporters: [file/end] }`,
  },
  service(
    'two pipelines into one exporter',
    'logs/a: { receivers: [otlp], exporters: [file/a] }\nlogs/b: { receivers: [otlp], exporters: [file/a] }',
  ),
  service(
    'an exporter twice in a pipeline',
    'logs: { receivers: [otlp, otlp], exporters: [file/a, file/a] }',
  ),
  service('lists as strings', 'logs: { receivers: otlp, exporters: "file/a,file/b" }'),
  service(
    'a processor twice in a pipeline',
    'logs: { receivers: [otlp], processors: [batch, batch], exporters: [file/a] }',
    'processors: { batch: }',
  ),
  service(
    'a processor that is not defined',
    'logs: { receivers: [otlp], processors: [batch], exporters: [file/a] }',
  ),
  service(
    'a processor for another signal',
    'logs: { receivers: [otlp], processors: [tail_sampling], exporters: [file/a] }',
    'processors: { tail_sampling: { policies: [{ name: all, type: always_sample }] } }',
  ),
  service(
    'a misspelt key in a processor that is not used',
    'logs: { receivers: [otlp], exporters: [file/a] }',
    'processors: { batch: { timout: 1s } }',
  ),
  service('a pipeline with no exporter', 'logs: { receivers: [otlp] }', 'exporters: { debug: }'),
  service('a pipeline of no signal', 'log: { receivers: [otlp], exporters: [file/a] }'),
  service('a misspelt block', 'logs: { receivers: [otlp], exporters: [file/a] }', 'procesors: { batch: }'),
  service(
    'a connector that nothing receives from',
    'logs: { receivers: [otlp], exporters: [forward, file/a] }',
    'connectors: { forward: }',
  ),
  service(
    'a connector that nothing exports to',
    'logs: { receivers: [otlp, forward], exporters: [file/a] }',
    'connectors: { forward: }',
  ),
  service(
    'a connector between signals',
    'logs: { receivers: [otlp], exporters: [forward] }\ntraces: { receivers: [forward], exporters: [file/a] }',
    'connectors: { forward: }',
  ),
  service(
    'a cycle',
    'logs: { receivers: [otlp, forward], exporters: [forward, file/a] }',
    'connectors: { forward: }',
  ),
  exporter(
    'a gRPC exporter',
    'otlp_grpc: { endpoint: "127.0.0.1:1", tls: { insecure: true }, headers: { a: b }, compression: none, timeout: 2s }',
  ),
  exporter(
    'a gRPC exporter with a queue',
    'otlp: { endpoint: "dns:///127.0.0.1:1", sending_queue: { sizer: items, queue_size: 10_000, batch: { min_size: 100 } }, retry_on_failure: { max_elapsed_time: 0 } }',
  ),
  exporter('a gRPC endpoint with no port', 'otlp: { endpoint: 127.0.0.1 }'),
  exporter('a gRPC exporter with no endpoint', 'otlp: { timeout: 1s }'),
  exporter(
    'an HTTP exporter',
    'otlp_http: { logs_endpoint: "http://127.0.0.1:1/logs", encoding: json, headers: [{ name: a, value: b }] }',
  ),
  exporter(
    "an HTTP exporter with another signal's endpoint",
    'otlphttp: { traces_endpoint: "http://127.0.0.1:1" }',
  ),
  exporter('a number for a header', 'otlphttp: { endpoint: "http://127.0.0.1:1", headers: { tenant: 5 } }'),
  exporter('an unknown compression', 'otlphttp: { endpoint: "http://127.0.0.1:1", compression: zip }'),
  exporter('a debug exporter', 'debug: { verbosity: Detailed }'),
  exporter('a file exporter with no path', 'file: { append: true }'),
]);
