import * as fixtures from '../../reference/fixtures.ts';
import { double, logFixture, spanFixture } from '../../reference/otlp-builders.ts';
import { refusedByUs, stepCases } from './step-cases.ts';

const { span, log, gauge, sum, histogram, exponentialHistogram, summary } = fixtures;
const actions = (list: string) => `actions: [${list}]`;

const convertible = {
  digits: '12',
  signed: '+7',
  spaced: ' 1',
  fraction: '1.9',
  exponent: '1e3',
  hex: '0x10',
  underscore: '1_0',
  huge: '9223372036854775808',
  word: 'true',
  nan: 'NaN',
  blank: '',
  yes: true,
  no: false,
  negative: -2.7,
  large: 1e30,
  tiny: 1e-7,
  whole: double(3),
  infinite: Infinity,
  long: 9007199254740993n,
  minus: -5,
  bytes: Uint8Array.of(1),
  list: [1, 'a<'],
  map: { b: 1, a: 2.5 },
  empty: null,
};
const values = logFixture('values', { attributes: convertible });
const convertAll = (type: string) =>
  actions(
    `${Object.keys(convertible).map((key) => `{key: "${key}", action: convert, converted_type: ${type}}`)}`,
  );

const SETS = ['insert', 'update', 'upsert'].flatMap((action) =>
  ['string', 'new'].flatMap((key) =>
    [
      'value: 5',
      'from_attribute: map',
      'from_attribute: missing',
      'from_attribute: missing, default_value: x',
      'from_attribute: empty, default_value: x',
      'from_context: metadata.tenant',
      'from_context: metadata.tenant, default_value: 2.0',
      'default_value: x',
    ].map((source) => `{key: ${key}, action: ${action}, ${source}}`),
  ),
);

const ACTIONS = [
  ...['x', '""', 'true', '2.0', '1.5', '9007199254740993', '[1, a]', '{a: 1}', 'null'].map(
    (value) => `{key: new, action: insert, value: ${value}}`,
  ),
  '{key: new, action: insert, value: "", default_value: x}',
  '{key: new, action: insert, value: a, default_value: x}',
  '{key: new, action: insert, value: null, default_value: x}',
  '{key: new, action: insert, default_value: [1]}',
  '{key: new, action: UpSert, value: 1}',
  '{key: empty, action: insert, value: 1}',
  '{key: new, action: insert, from_context: client.address}',
  '{key: new, action: insert, from_context: auth.subject, default_value: nobody}',
  '{key: new, action: insert, from_context: tenant}',
  '{key: map, action: upsert, from_attribute: map}',
  '{key: string, action: delete}',
  '{key: empty, action: delete}',
  '{key: missing, action: delete}',
  '{pattern: "^b", action: delete}',
  '{pattern: "t", action: delete}',
  '{key: int, pattern: "^b", action: delete}',
  '{key: int, action: delete}, {key: new, action: insert, value: 1}',
  '{key: string, action: hash}',
  '{key: missing, action: hash}',
  '{pattern: ".", action: hash}',
  '{key: int, pattern: "^int", action: hash}',
  '{key: string, action: extract, pattern: "(?P<greeting>\\\\w+), (?P<string>.*)"}',
  '{key: string, action: extract, pattern: "(?P<a>H)(?P<b>x)?"}',
  '{key: string, action: extract, pattern: "(?<a>none)"}',
  '{key: int, action: extract, pattern: "(?P<a>.*)"}',
  '{key: missing, action: convert, converted_type: int}',
  // Mistakes.
  '',
  '{key: a}',
  '{key: a, action: remove}',
  '{action: insert, value: 1}',
  '{key: a, action: insert}',
  '{key: a, action: insert, value: 1, from_attribute: b}',
  '{key: a, action: insert, from_context: c, from_attribute: b}',
  '{key: a, action: insert, value: 1, pattern: b}',
  '{key: a, action: insert, value: 1, converted_type: int}',
  '{key: a, action: insert, value: 1, from_attribute: "", pattern: ""}',
  '{key: a, action: insert, valeu: 1}',
  '{action: delete}',
  '{action: hash}',
  '{key: a, action: delete, value: 1}',
  '{key: a, action: delete, default_value: 1}',
  '{key: a, action: delete, from_context: b}',
  '{key: a, action: hash, from_attribute: b}',
  '{key: a, action: hash, converted_type: int}',
  '{pattern: "(", action: delete}',
  '{key: a, action: extract}',
  '{action: extract, pattern: "(?P<a>.)"}',
  '{key: a, action: extract, pattern: "a"}',
  '{key: a, action: extract, pattern: "(?P<a>.)(b)"}',
  '{key: a, action: extract, pattern: "(?P<a>.)", value: 1}',
  '{key: a, action: extract, pattern: "(?P<a>.)", default_value: 1}',
  '{key: a, action: extract, pattern: "(?P<a>.)", converted_type: int}',
  '{key: a, action: convert}',
  '{key: a, action: convert, converted_type: bool}',
  '{key: a, action: convert, converted_type: INT}',
  '{key: a, action: convert, converted_type: int, pattern: a}',
  '{key: a, action: convert, converted_type: int, value: a}',
  '{key: a, action: convert, converted_type: int, default_value: a}',
];

const MARK = actions('{key: seen, action: insert, value: true}');
const strict = (properties: string) => `match_type: strict, ${properties}`;
const regexp = (properties: string) => `match_type: regexp, ${properties}`;

const FOR_ALL = [
  'match_type: strict',
  '',
  strict('services: [shop]'),
  strict('span_names: ["GET /cart"]'),
  strict('span_kinds: [SPAN_KIND_SERVER]'),
  strict('log_bodies: ["user 7 viewed the cart"]'),
  strict('log_severity_texts: [INFO]'),
  strict('log_severity_number: {min: 9}'),
  strict('metric_names: [requests]'),
  strict('metric_names: [other]'),
  strict('attributes: [{key: int}]'),
  strict('attributes: [{key: route}]'),
  strict('libraries: [{name: library}]'),
  strict('libraries: [{name: other}]'),
  strict('resources: [{key: host.name, value: web-1}]'),
  strict('resources: [{key: host.name, value: web-2}]'),
  regexp('resources: [{key: host.name, value: "^web"}, {key: service.name}]'),
  'resources: [{key: host.name}]',
  'resources: [{key: host.name, value: web-1}]',
  'match_type: glob, resources: [{key: host.name}]',
  ...['services: [x]', 'span_names: [x]', 'span_kinds: [x]', 'log_bodies: [x]', 'log_severity_texts: [x]']
    .concat(
      'log_severity_number: {min: 20}',
      'metric_names: [x]',
      'attributes: [{key: x}]',
      'libraries: [{name: x}]',
    )
    .map((other) => strict(`resources: [{key: host.name}], ${other}`)),
];

const FOR_SPANS = [
  'services: [shop]',
  strict('services: [sho]'),
  regexp('services: [x, sho]'),
  regexp('services: ["("]'),
  regexp('services: [shop], regexp: {cacheenabled: true, cachemaxnumentries: 5}'),
  strict('services: [shop], span_names: [other]'),
  strict('services: [], span_names: ["GET /cart"]'),
  strict('span_kinds: [SPAN_KIND_CLIENT]'),
  strict('span_kinds: [Server]'),
  strict('span_kinds: [SPAN_KIND_UNSPECIFIED]'),
  regexp('span_kinds: ["KIND_(SERVER|CLIENT)"]'),
  ...['int, value: 42', 'int, value: "42"', 'int, value: 42.0', 'whole, value: 2', 'whole, value: 2.0']
    .concat('bool, value: true', 'list, value: [b, a, 3]', 'map, value: {a: {c: deep}, b: 1}', 'empty', '""')
    .map((entry) => strict(`attributes: [{key: ${entry}}]`)),
  ...[
    'int, value: "^4"',
    'int, value: 42',
    'double, value: "^1.5$"',
    'whole, value: "^2$"',
    'bool, value: ru',
  ]
    .concat('list, value: "."', 'bytes, value: ""', 'empty, value: ""', 'string, value: "(?i)WÖRLD"')
    .map((entry) => regexp(`attributes: [{key: ${entry}}]`)),
  strict('attributes: [{key: int}, {key: missing}]'),
  strict('libraries: [{name: library, version: 1.2.3}]'),
  strict('libraries: [{name: library, version: ""}]'),
  strict('libraries: [{name: other}, {name: library}]'),
  regexp('libraries: [{name: lib, version: "^1"}, {name: rary}]'),
  regexp('libraries: [{version: "^1"}]'),
];

const FOR_LOGS = [
  regexp('log_bodies: [x, "user \\\\d"]'),
  strict('log_bodies: [user]'),
  strict('log_bodies: ["7"]'),
  strict('log_bodies: [user], log_severity_texts: [INFO]'),
  strict('log_bodies: ["user 7 viewed the cart"], attributes: [{key: missing}]'),
  strict('log_severity_texts: [INFO], log_severity_number: {min: 10}'),
  strict('log_severity_texts: [info]'),
  'log_severity_number: {min: 10}',
  'log_severity_number: {min: 5, match_undefined: true}',
  'log_severity_number: {min: 0}',
  'log_severity_number: {}',
  'log_severity_number: {min: INFO}',
];

const MATCHED_AS_TEXT = [
  'tiny, value: "^0.0000001$"',
  'large, value: "^10{30}$"',
  'infinite, value: "^.Inf$"',
  'long, value: "3$"',
];

const bareLog = logFixture('bare log', { body: 7 });
const including = (blocks: string[]) => blocks.map((block) => `${MARK}, include: {${block}}`);
const EXCLUSIONS = [
  `${MARK}, exclude: {${strict('resources: [{key: host.name}]')}}`,
  `${MARK}, exclude: {${strict('resources: [{key: missing}]')}}`,
  `${MARK}, include: {${strict('resources: [{key: host.name}]')}}, exclude: {${strict('resources: [{key: service.name}]')}}`,
  `${MARK}, include: null`,
];
const ON_POINTS = actions('{key: path, action: insert, from_attribute: route}, {key: route, action: hash}');
const ON_RESOURCE = [
  'attributes: [{key: host.name, action: hash}, {key: zone, action: upsert, value: a}]',
  'attributes: [{key: host.name, action: extract, pattern: "-(?P<number>.*)"}, {key: number, action: convert, converted_type: int}]',
  'attributes: [{pattern: "^service", action: delete}]',
  'attributes: [{key: tenant, action: upsert, from_context: metadata.tenant, default_value: none}]',
  'attributes: []',
  'actions: [{key: a, action: delete}]',
];

const cases = [
  ...stepCases('attributes', log, [...SETS, ...ACTIONS].map(actions)),
  ...stepCases('attributes', values, [
    ...['int', 'double', 'string'].map(convertAll),
    actions('{pattern: ".", action: hash}'),
  ]),
  ...stepCases('attributes', span, [...including([...FOR_ALL, ...FOR_SPANS]), ...EXCLUSIONS]),
  ...stepCases('attributes', log, [...including([...FOR_ALL, ...FOR_LOGS]), ...EXCLUSIONS]),
  ...stepCases(
    'attributes',
    values,
    including(MATCHED_AS_TEXT.map((entry) => regexp(`attributes: [{key: ${entry}}]`))),
  ),
  ...stepCases(
    'attributes',
    spanFixture('bare span', { name: 'a' }),
    including([regexp('services: ["^<nil-service-name>$"]'), strict('libraries: [{version: ""}]')]),
  ),
  ...stepCases('attributes', bareLog, including(FOR_LOGS)),
  ...stepCases('attributes', gauge, [
    ...including([...FOR_ALL, regexp('metric_names: ["^req"]')]),
    ...EXCLUSIONS,
  ]),
  ...[gauge, sum, histogram, exponentialHistogram, summary].flatMap((metric) =>
    stepCases('attributes', metric, [ON_POINTS]),
  ),
  ...[span, log, sum].flatMap((fixture) => stepCases('resource', fixture, ON_RESOURCE)),
];

export default refusedByUs(cases, {
  from_context: /from_context: (client|auth)/,
  'Settings that the Collector lets pass': /on gauge: .*include: \{resources: \[\{key: host.name, value/,
});
