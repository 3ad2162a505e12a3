import { refusedByUs } from './step-cases.ts';
import { cases } from './tail-sampling-case.ts';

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
