import { createHash } from 'node:crypto';
import { valueText } from '../../reference/flatten.ts';
import { double, logFixture, spanFixture } from '../../reference/otlp-builders.ts';
import { describeAnswer } from '../../reference/outcome.ts';
import { refusedByUs, stepCases } from './step-cases.ts';

const idOf = (index: number) => createHash('md5').update(`trace ${index}`).digest('hex');
const HIGH = 'f'.repeat(32);
const LOW = `${'f'.repeat(16)}0000000000000001`;
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** The records that are left, each with what the sampler wrote on it. */
function survivors(input, answer) {
  const { resourceSpans, resourceLogs } = answer.output ?? {};
  const spans = resourceSpans?.[0]?.scopeSpans[0].spans.map(
    (span) => `${span.name} ${span.traceState ?? ''}`,
  );
  const logs = resourceLogs?.[0]?.scopeLogs[0].logRecords.map((log) => {
    const written = (log.attributes ?? []).filter(({ key }) => key.startsWith('sampling.'));
    return [log.eventName, ...written.map(({ key, value }) => `${key.slice(9)}=${valueText(value)}`)].join(
      ' ',
    );
  });
  const left = (spans ?? logs)?.map((text) => text.trim()).join(' | ') ?? describeAnswer(input, answer);
  return left.replace(/(.)\1{19,}/g, (run, character) => `${character}×${run.length}`);
}

const spans = (name: string, records: object[]) =>
  spanFixture(
    name,
    records.map((record, index) => ({ name: `${index}`, traceId: HIGH, ...record })),
  );
const logs = (name: string, records: object[]) =>
  logFixture(
    name,
    records.map((record, index) => ({ eventName: `${index}`, traceId: HIGH, ...record })),
  );

const ids = [...range(12).map(idOf), HIGH, LOW, ''].map((traceId) => ({ traceId }));
const manyIds = range(20_000).map((index) => ({ traceId: idOf(index) }));

const STATES = [
  'ot=th:8',
  'ot=th:e',
  'ot=th:0',
  'ot=rv:ffffffffffffff',
  'ot=rv:00000000000001',
  'ot=th:8;rv:90000000000000',
  'ot=th:8;rv:10000000000000',
  'a=1,ot=x:y;th:4;p:2,b@c=2',
  'a=1 , b=2,,c=3',
  'ot=th:zz',
  'ot=rv:12',
  'ot=th:800000000000000',
  'ot=th:C',
  'ot=rv:FFFFFFFFFFFFFF',
  'ot=th:',
  'ot=',
  'ot=th',
  'not valid',
  'A=1',
  'a=1,a=2',
  'ot=th:4,ot=th:8',
  'ot=th:4;th:8',
  'ot=x:1;',
  'ot=th:ffffffffffffff',
  'ot=th:80',
  'a=',
  '1a=1',
  '1a@b=x y',
  ' a=1 ',
  'ot=X:1',
  'ot=x:a b',
  `${range(31).map((index) => `k${index}=1`)}`,
  `${range(32).map((index) => `k${index}=1`)}`,
  `${range(33).map((index) => `k${index}=1`)}`,
  `ot=x:${'y'.repeat(252)}`,
  `a=${'y'.repeat(257)}`,
  `a=${'y'.repeat(256)}`,
  `${'k'.repeat(256)}=1`,
  `${'k'.repeat(257)}=1`,
  `${'t'.repeat(241)}@${'s'.repeat(14)}=1`,
  `${'t'.repeat(242)}@s=1`,
  `t@${'s'.repeat(15)}=1`,
  ...[250, 251, 252].map((last) => `${[254, 254, 254, last].map((size) => `k=${'y'.repeat(size)}`)}`),
  `${range(31).map((index) => `k${index}=1`)},ot=th:4`,
  `ot=th:4,${range(31).map((index) => `k${index}=1`)}`,
  'a=1,ot=th:zz;x:1,b=2',
  'a=1,ot=x,b=2',
  'ot=x:',
  'ot=x1:a_b.C-d',
  'ot=x_1:a',
  ',',
  '\ta=1\t,\tb=2',
  'a= 1',
  'a =1',
  'a=b=c',
];
const PRIORITIES = [
  0,
  1,
  -1,
  30,
  100,
  200,
  0.5,
  -0.5,
  double(0),
  NaN,
  '0',
  '1',
  '-1',
  '30',
  'x',
  '',
  true,
  [1],
];

const withStates = spans(
  'trace states',
  STATES.map((traceState) => ({ traceState })),
);
const prioritised = (key: string) =>
  PRIORITIES.flatMap((value) => [HIGH, LOW].map((traceId) => ({ traceId, attributes: { [key]: value } })));
const special = spans('priority with state', [
  { traceId: '', attributes: { 'sampling.priority': 1 } },
  { traceId: '', traceState: 'ot=rv:ffffffffffffff' },
  { traceId: '', attributes: { 'sampling.priority': 0 } },
  { traceState: 'ot=th:8', attributes: { 'sampling.priority': 1 } },
  { traceState: 'bad', attributes: { 'sampling.priority': 1 } },
  { traceState: 'bad', attributes: { 'sampling.priority': 0 } },
  { traceState: 'ot=th:8', traceId: LOW },
  { traceState: 'ot=th:8', traceId: LOW, attributes: { 'sampling.priority': 1 } },
  { traceId: '', traceState: 'ot=th:8' },
  { traceId: `${'f'.repeat(18)}${'0'.repeat(14)}` },
]);

const SOURCES = [
  'a',
  'b',
  'c',
  '',
  7,
  1.5,
  double(2),
  true,
  Uint8Array.of(1, 2),
  new Uint8Array(),
  [1],
  { a: 1 },
  null,
];
const withSources = logs('sources', [
  ...SOURCES.map((id) => ({ traceId: '', attributes: { id } })),
  { attributes: { id: 'a' } },
  {},
  { traceId: '' },
]);
const withFields = logs(
  'sampling fields',
  [
    { 'sampling.threshold': '8' },
    { 'sampling.threshold': 'e' },
    { 'sampling.threshold': 'zz' },
    { 'sampling.threshold': '' },
    { 'sampling.threshold': 8 },
    { 'sampling.randomness': 'fffffffffffff0' },
    { 'sampling.randomness': '00000000000001' },
    { 'sampling.randomness': '12' },
    { 'sampling.randomness': 12 },
    { 'sampling.threshold': '8', 'sampling.randomness': '10000000000000', last: 1 },
    { 'sampling.threshold': '80', 'sampling.randomness': 'F0000000000000' },
    { 'sampling.threshold': 'e', priority: 100 },
    { 'sampling.threshold': '8', priority: 20 },
    { 'sampling.threshold': 'zz', priority: 20 },
    { 'sampling.threshold': 'E0', priority: 100 },
    { 'sampling.threshold': 'zz', priority: 100 },
    { 'sampling.threshold': 'zz', priority: 0 },
  ].map((attributes) => ({ attributes })),
);

const oddLogs = logs(
  'odd marks',
  [LOW, ''].flatMap((traceId) =>
    [
      { 'sampling.threshold': 'zz' },
      { 'sampling.threshold': '8' },
      { 'sampling.randomness': 'f'.repeat(14) },
    ].map((marks) => ({ traceId, attributes: { ...marks, priority: 20 } })),
  ),
);

const MODES = ['hash_seed', 'proportional', 'equalizing'];
const inModes = (...list: string[]) => MODES.flatMap((mode) => list.map((rest) => `mode: ${mode}, ${rest}`));
const rate = (percent: number | string, rest = '') => `sampling_percentage: ${percent}${rest && `, ${rest}`}`;
const OPEN = 'fail_closed: false';
const cases = (fixture, list, describe = survivors) =>
  stepCases('probabilistic_sampler', fixture, list, describe);
const digest = (input, answer) => {
  const kept = survivors(input, answer);
  return `${kept.split('|').length} kept, ${createHash('md5').update(kept).digest('hex')}`;
};

const all = [
  ...[spans('ids', ids), logs('log ids', ids)].flatMap((fixture) =>
    cases(fixture, [
      rate(50),
      rate(50, 'hash_seed: 22'),
      ...inModes(rate(0), rate(0, OPEN), rate(33.3, OPEN), rate(100), rate(150)),
    ]),
  ),
  ...cases(
    spans('many ids', manyIds),
    [...inModes(rate(15.3)), rate(0.01), rate(99.99, 'hash_seed: 4294967295')],
    digest,
  ),
  ...cases(spans('highest id', [{}]), [
    ...[99.9999, 99.9, 97, 66.6, 10, 6.25, 6.2, 1, 0.1, 0.001, 1e-9, 2e-15].flatMap((percent) =>
      ['proportional', 'equalizing'].flatMap((mode) =>
        [1, 4, 14].map((digits) => rate(percent, `mode: ${mode}, sampling_precision: ${digits}`)),
      ),
    ),
    ...[-1, 1e-16, '.nan', '.inf', '"5"'].map((percent) => rate(percent, 'mode: equalizing')),
    ...[0, 15, -1].map((digits) => rate(10, `mode: equalizing, sampling_precision: ${digits}`)),
    ...[
      'mode: other',
      'mode: ""',
      'mode: Equalizing',
      'hash_seed: -1',
      'hash_seed: 4294967296',
      'attribute_source: other',
      'attribute_source: ""',
      'mode: proportional, hash_seed: 5',
      'percent: 1',
    ].map((rest) => rate(100, rest)),
    '',
  ]),
  ...cases(withStates, inModes(rate(100), rate(25), rate(100, OPEN), rate(0, OPEN))),
  ...cases(spans('priorities', prioritised('sampling.priority')), inModes(rate(0), rate(50))),
  ...cases(special, inModes(rate(100), rate(50), rate(50, OPEN))),
  ...cases(
    logs('log priorities', prioritised('priority')),
    inModes(rate(0, 'sampling_priority: priority'), rate(50, 'sampling_priority: priority')),
  ),
  ...cases(withSources, [
    rate(100, 'from_attribute: id'),
    ...inModes(
      rate(100, 'from_attribute: id, attribute_source: record'),
      rate(60, `from_attribute: id, ${OPEN}`),
      rate(100, 'attribute_source: record'),
    ),
  ]),
  ...cases(oddLogs, inModes(rate(50, 'sampling_priority: priority'), rate(50, OPEN))),
  ...cases(
    withFields,
    inModes(
      rate(100),
      rate(25, 'sampling_priority: priority'),
      rate(100, OPEN),
      rate(0, `${OPEN}, sampling_priority: priority`),
    ),
  ),
  ...cases(spans('ids', ids), [
    [rate(50, 'mode: proportional'), rate(70, 'mode: proportional')],
    [rate(80), rate(50, 'mode: equalizing')],
    [rate(80), rate(50)],
  ]),
];

export default refusedByUs(all, { 'Settings that the Collector lets pass': /sampling_precision: -1/ });
