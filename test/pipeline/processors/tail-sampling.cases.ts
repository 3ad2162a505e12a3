import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromOtlpJson, fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import { PROCESSORS } from '../../../src/pipeline/processors/catalogue.ts';
import { startCollector } from '../../reference/collector.ts';
import { span as richSpan } from '../../reference/fixtures.ts';
import { double, spanFixture } from '../../reference/otlp-builders.ts';
import { LOAD_ERROR, NOTHING, PANIC } from '../../reference/outcome.ts';
import type { RecordedCase } from '../../reference/recorded-case.ts';
import { readSettings } from '../../support/settings.ts';
import { refusedByUs } from './step-cases.ts';

const START = 1_700_000_000_000_000_000n;
const lasting = (millis: number, from = 0) => ({
  startTimeUnixNano: START + BigInt(from * 1e6),
  endTimeUnixNano: START + BigInt((from + millis) * 1e6),
});

/** A trace whose spans all bear its name. */
function trace(name: string, spans: object[] = [{}], resource: object = {}) {
  const traceId = createHash('md5').update(name).digest('hex');
  const records = spans.map((span, index) => ({
    traceId,
    spanId: `${index + 1}`.padStart(16, '0'),
    name,
    ...lasting(1),
    ...span,
  }));
  const surroundings = { resource: { attributes: resource }, scope: { name: 'library' } };
  return spanFixture(name, records, surroundings).input.resourceSpans[0];
}
const having = (value: unknown) => ({ attributes: { key: value } });
const alike = (count: number, spans?: object[]) =>
  Array.from({ length: count }, (_, index) => trace(`t${`${index}`.padStart(3, '0')}`, spans));

const INPUTS = {
  values: [
    trace('none'),
    ...Object.entries({ a: 'a', ab: 'ab', blank: '', digits: '5', five: 5, zero: 0, minus: -3, ten: 10 })
      .concat(Object.entries({ double: double(5), yes: true, no: false, long: 2n ** 62n + 1n }))
      .map(([name, value]) => trace(name, [having(value)])),
    trace('mixed', [having('a'), having('z'), having(5), having(50), having(true), having(false), {}]),
    ...['a', '', 5, true].map((value) => trace(`resource-${value}`, [{}], { key: value })),
    trace('resource-other', [having('a'), having(5), having(true)], { key: 'z' }),
  ],
  shapes: [
    trace('plain'),
    trace('ok', [{ status: { code: 1 } }]),
    trace('error', [{}, { status: { code: 2 }, ...having('a') }]),
    trace('100ms', [lasting(100)]),
    trace('100.5ms', [lasting(100.5)]),
    trace('101ms', [lasting(101)]),
    trace('200.5ms', [lasting(200.5)]),
    trace('spread', [lasting(1), lasting(149, 1), lasting(1, 300)]),
    trace('instant', [lasting(0)]),
    trace('backwards', [lasting(-500, 600)]),
    trace('flagged', [{}, { flags: 0x101 }]),
    trace('state', [{ traceState: 'x=1,vendor=a' }]),
    trace('bad-state', [{ traceState: 'vendor=a,BAD' }]),
    trace('twice-state', [{ traceState: 'vendor=a,vendor=a' }]),
    trace('ot-state', [{ traceState: 'ot=th:8' }]),
    trace('event', [{ events: [{ name: 'first' }, { name: 'exception', ...having('a') }] }]),
  ],
  many: alike(200),
  rich: richSpan.input.resourceSpans,
  // The Collector takes waiting traces in no fixed order, so only the number that it keeps is compared.
  pairs: alike(20, [having('a'), {}]),
};

function outcome(input: string, spans: { name: string }[]) {
  const names = [...new Set(spans.map((span) => span.name))].sort();
  if (input === 'pairs') return `${names.length} traces, ${spans.length} spans`;
  return names.length > 0 ? `${names.join(' ')} (${spans.length} spans)` : NOTHING;
}

async function askCollector(input: string, settings: string) {
  const folder = mkdtempSync(path.join(tmpdir(), 'tail-sampling-'));
  const file = path.join(folder, 'spans.json');
  const config = `
    processors: {tail_sampling: ${settings}}
    exporters: {file: {path: ${JSON.stringify(file)}}}
    service: {pipelines: {traces: {receivers: [otlp], processors: [tail_sampling], exporters: [file]}}}`;
  try {
    const collector = await startCollector({ config }).catch((error) => {
      if (!error.message.startsWith('The Collector did not start')) throw error;
    });
    if (!collector) return LOAD_ERROR;
    await collector.send('traces', { resourceSpans: INPUTS[input] });
    // It answers before it has stored the spans, and at shutdown decides only on those that it has.
    await sleep(200);
    await collector.stop();
    if (collector.log().includes('panic:')) return PANIC;
    const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
    return outcome(
      input,
      lines.flatMap((line) => fromOtlpJson(line, 'traces').records),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function askOurs(input: string, settings: string) {
  const { result: plan, errors } = readSettings(settings, PROCESSORS.get('tail_sampling')!());
  if (errors.length > 0) return LOAD_ERROR;
  const step = plan.traces({ id: 'test', warn() {}, explain: undefined });
  const traces = INPUTS[input].map((group) => fromOtlpObject({ resourceSpans: [group] }, 'traces').records);
  return outcome(input, traces.filter((spans) => step.decide(spans, undefined).keep).flat());
}

/** Each entry is a list of policies, or the whole of the settings. */
function cases(input: keyof typeof INPUTS, entries: string[]): RecordedCase[] {
  return entries.map((entry) => {
    let count = 0;
    const named = entry.replaceAll('{type:', () => `{name: p${count++}, type:`);
    const settings = entry.includes('policies:') ? `{${named}}` : `{policies: [${named}]}`;
    return {
      name: `${input}: ${entry}`,
      reference: () => askCollector(input, settings),
      ours: () => askOurs(input, settings),
    };
  });
}

const policy = (type: string) => (options: string) => `{type: ${type}, ${type}: {${options}}}`;
const group =
  (type: string) =>
  (...members: string[]) =>
    policy(type)(`${type}_sub_policy: [${members}]`);
const [and, drop] = [group('and'), group('drop')];
const not = (member: string) => policy('not')(`not_sub_policy: ${member}`);
const composite = (options: string, ...members: string[]) =>
  policy('composite')(`${options}, composite_sub_policy: [${members}]`);
const [text, number, boolean] = ['string', 'numeric', 'boolean'].map((type) => policy(`${type}_attribute`));
const ottl = policy('ottl_condition');
const bothWays = (list: string[]) => list.flatMap((options) => [options, `${options}, invert_match: true`]);

const ALWAYS = '{type: always_sample}';
const ERRORS = policy('status_code')('status_codes: [ERROR]');
const SLOW = policy('latency')('threshold_ms: 100');
const IS_A = text('key: key, values: [a]');
const NOT_A = text('key: key, values: [a], invert_match: true');
const FAILS = `span: ['Substring(name, 0, 6) != ""']`;
const THROWS = ottl(`${FAILS}, error_mode: propagate`);
const limit = (spans: number) => policy('rate_limiting')(`spans_per_second: 1, burst_capacity: ${spans}`);
const [FIRST, SECOND] = ['first', 'second'].map((name) => `{name: ${name}, type: always_sample}`);
const UNMATCHED = '{name: first, type: status_code, status_code: {status_codes: [ERROR]}}';
const shares = (...percents: number[]) =>
  `rate_allocation: [${percents.map((percent, index) => `{policy: ${['first', 'second'][index]}, percent: ${percent}}`)}]`;

const all = [
  ...cases('values', [
    ...bothWays([
      'key: key, values: [a, "5", ""]',
      'key: key, values: ["^a", "5"], enabled_regex_matching: true, cache_max_size: 2',
      'key: key, values: ["^$"], enabled_regex_matching: true',
      'key: key, values: []',
    ]).map(text),
    text('key: key, values: ["("], enabled_regex_matching: true'),
    text('values: [a]'),
    ...bothWays([
      'min_value: 5, max_value: 10',
      'min_value: 5',
      'max_value: 5',
      'min_value: 0, max_value: 5',
      'min_value: -5, max_value: 0',
    ])
      .concat('min_value: 0', 'min_value: 9, max_value: 1', '', 'min_value: 4611686018427387906')
      .map((options) => number(`key: key, ${options}`)),
    ...bothWays(['key: key, value: true', 'key: key, value: false']).map(boolean),
  ]),
  ...cases('shapes', [
    ALWAYS,
    'policies: []',
    ...[
      'threshold_ms: 100',
      'threshold_ms: 100, upper_threshold_ms: 200',
      'upper_threshold_ms: 100',
      '',
      'threshold_ms: 200, upper_threshold_ms: 100',
    ].map(policy('latency')),
    ...['[ERROR]', '[OK, UNSET]', '[]', '[error]'].map((codes) =>
      policy('status_code')(`status_codes: ${codes}`),
    ),
    ...['min_spans: 2', 'min_spans: 2, max_spans: 2', 'max_spans: 1', '', 'min_spans: 3, max_spans: 1'].map(
      policy('span_count'),
    ),
    ...[
      'key: vendor, values: [a]',
      'key: vendor, values: [b]',
      'key: ot, values: ["th:8"]',
      'key: none, values: [""]',
    ].map(policy('trace_state')),
    '{type: trace_flags}',
    '{type: trace_flags, trace_flags: {}}',
    '{type: latency}',
    ...[
      `span: ['name == "ok"', 'span.status.code == STATUS_CODE_ERROR']`,
      `spanevent: ['name == "exception" and span.name == "event"']`,
      `span: ['scope.name == "other"'], spanevent: ['spanevent.attributes["key"] == "a"']`,
      `span: ['IsRootSpan() and resource.attributes["key"] == nil']`,
      FAILS,
      `${FAILS}, error_mode: ignore`,
      `${FAILS}, error_mode: propagate`,
      `span: ['Substring(name, 0, 6) != ""', 'name == "ok"'], error_mode: silent`,
      `span: ['Substring(name, 0, 6) != ""', 'name == "ok"']`,
      `span: ['name =']`,
      `span: ['true'], error_mode: other`,
      '',
    ].map(ottl),
    ...[ALWAYS, NOT_A].map((other) => `${THROWS}, ${other}`),
    and(THROWS),
    not(THROWS),
    not(ottl(FAILS)),
    `${drop(THROWS)}, ${ALWAYS}`,
    composite('max_total_spans_per_second: 1000', THROWS, ALWAYS),
    // How votes combine.
    `${ERRORS}, ${SLOW}`,
    `${NOT_A}, ${ERRORS}`,
    `${NOT_A}, ${ALWAYS}`,
    `${NOT_A}, ${SLOW}`,
    `${ALWAYS}, ${drop(ERRORS)}`,
    `${ALWAYS}, ${drop(ERRORS, SLOW)}`,
    `${ALWAYS}, ${drop(NOT_A)}`,
    `${ALWAYS}, ${drop(not(SLOW))}`,
    `${ALWAYS}, ${drop()}`,
    `${NOT_A}, ${drop(SLOW)}`,
    drop(ERRORS),
    and(ERRORS, IS_A),
    and(NOT_A, SLOW),
    `${and(NOT_A)}, ${ERRORS}`,
    and(not(SLOW), not(ERRORS)),
    and(),
    not(SLOW),
    not(NOT_A),
    `${not(NOT_A)}, ${SLOW}`,
    `${composite('max_total_spans_per_second: 1000', NOT_A)}, ${ERRORS}`,
    composite('max_total_spans_per_second: 1000', and(ERRORS, IS_A), SLOW),
    ...[`${ALWAYS}, ${NOT_A}`, `${NOT_A}, ${ALWAYS}`, `${ALWAYS}, ${drop(ERRORS)}`].map(
      (list) => `sample_on_first_match: true, policies: [${list}]`,
    ),
    // What may hold what.
    and(and(ALWAYS)),
    and(drop(ALWAYS)),
    not(and(ALWAYS)),
    not(not(ALWAYS)),
    drop(and(ALWAYS)),
    composite('max_total_spans_per_second: 1000', not(SLOW)),
    '{type: not}',
    '{type: sometimes}',
    '{name: a}',
    '{"type": always_sample}',
    and('{"type": always_sample}'),
    `${FIRST}, ${FIRST}`,
    and(FIRST, FIRST),
    '{type: always_sample, latency: {threshold_ms: 5}}',
    '{type: always_sample, latency: {threshold: 5}}',
    '{type: always_sample, other: {a: 1}}',
    '{type: always_sample, other: 1}',
    // The processor's own options.
    ...[
      'decision_wait: 5s, decision_wait_after_root_received: 1s, expected_new_traces_per_sec: 10, num_traces: 100',
      'decision_cache: {sampled_cache_size: 100, non_sampled_cache_size: 100}, block_on_overflow: true',
      'num_shards: 4',
      'num_shards: 257',
      'num_shards: 0',
      'sampling_strategy: span-ingest',
      'sampling_strategy: other',
      'tail_storage: file_storage',
      'wait: 1s',
    ].map((options) => `${options}, policies: [${ERRORS}]`),
    ...[
      SLOW,
      policy('span_count')('min_spans: 2'),
      NOT_A,
      limit(100),
      not(ERRORS),
      and(SLOW),
      composite('max_total_spans_per_second: 1000', ERRORS),
      policy('bytes_limiting')('bytes_per_second: 100000'),
      policy('probabilistic')('sampling_percentage: 50'),
    ].map((list) => `sampling_strategy: span-ingest, policies: [${list}]`),
    ...[72, 73, 76, 150].map((size) => `maximum_trace_size_bytes: ${size}, policies: [${ALWAYS}]`),
  ]),
  ...cases(
    'many',
    [
      'sampling_percentage: 10',
      'sampling_percentage: 7.5, hash_salt: pépper',
      'sampling_percentage: 0',
      'sampling_percentage: -1',
      '',
    ].map(policy('probabilistic')),
  ),
  ...cases('rich', [
    ...[522, 523].map((size) => `maximum_trace_size_bytes: ${size}, policies: [${ALWAYS}]`),
    ...[525, 526].map((size) => policy('bytes_limiting')(`burst_capacity: ${size}`)),
  ]),
  ...cases('pairs', [
    ...[100, 150].map((percent) => policy('probabilistic')(`sampling_percentage: ${percent}`)),
    limit(7),
    limit(1),
    ...['spans_per_second: 4', 'spans_per_second: 0', 'burst_capacity: 6'].map(policy('rate_limiting')),
    ...['bytes_per_second: 1, burst_capacity: 1000', 'bytes_per_second: 250', ''].map(
      policy('bytes_limiting'),
    ),
    `${limit(4)}, ${limit(8)}`,
    `sample_on_first_match: true, policies: [${limit(4)}, ${limit(8)}]`,
    and(limit(8), limit(4)),
    composite('max_total_spans_per_second: 10', FIRST),
    composite('max_total_spans_per_second: 20', FIRST, SECOND),
    composite(`max_total_spans_per_second: 20, ${shares(30)}`, FIRST, SECOND),
    composite(`max_total_spans_per_second: 20, ${shares(30, 40)}`, FIRST, SECOND),
    composite(
      `max_total_spans_per_second: 20, ${shares(30, 40)}, policy_order: [second, first]`,
      FIRST,
      SECOND,
    ),
    composite(`max_total_spans_per_second: 20, ${shares(30)}`, UNMATCHED, SECOND),
    composite(`max_total_spans_per_second: 20, ${shares(30, 0)}`, UNMATCHED, SECOND),
    composite(`max_total_spans_per_second: 20, ${shares(150)}`, FIRST),
    composite(`max_total_spans_per_second: 20, ${shares(30, 40)}`, FIRST),
    composite(
      `max_total_spans_per_second: 10, ${shares(100, 100)}`,
      limit(4).replace('{', '{name: first, '),
      SECOND,
    ),
    `${limit(4)}, ${drop(limit(10))}`,
    ...[146, 147].map((size) => policy('bytes_limiting')(`burst_capacity: ${size}`)),
    composite('max_total_spans_per_second: 0', FIRST),
    composite('max_total_spans_per_second: 5'),
  ]),
];

const [ingestWithDrop] = cases('shapes', [
  `sampling_strategy: span-ingest, policies: [${ERRORS}, ${drop(SLOW)}]`,
]);
all.push({ ...ingestWithDrop, differs: { row: 'span-ingest', ours: 'error (2 spans)' } });

export default refusedByUs(all, { 'Settings that the Collector lets pass': /other: \{a: 1/ });
