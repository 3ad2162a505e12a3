import { histogram, log, span, sum, summary } from '../../reference/fixtures.ts';
import { logFixture, spanFixture } from '../../reference/otlp-builders.ts';
import { refusedByUs, stepCases } from './step-cases.ts';

const attributes = {
  note: 'card 4111 and 4222, $1',
  card: 4111,
  token: 'line one\nline two',
  pin_token: 77,
  blank_token: '',
  mail: 'ann4111@shop.test',
  safe: '4111',
  list: ['4111'],
  map: { card: '4111' },
  nothing: null,
  Zeta: 'plain',
};
const payment = spanFixture('payment', { name: 'pay 4111', attributes, status: { message: '4111' } });
const inBody = logFixture('map body', { body: attributes });
const nested = logFixture('nested body', {
  body: {
    order: { note: 'x 4111', token: 'a', safe: { note: '4111' }, extra: 1, card: 4111 },
    list: ['4111', { note: '4222', extra: 2 }, ['4333'], 4111, 'ann4111@shop.test'],
    token: { note: 'inner' },
    tokens: ['a', 'b'],
  },
});
const listBody = logFixture('list body', { body: ['4111', 4111, { note: '4222', token: 'a' }, ['4333']] });
const textBody = logFixture('text body', { body: 'card 4111', attributes: { note: '4222' } });
const mailBody = logFixture('mail body', { body: 'ann4111@shop.test' });
const numberBody = logFixture('number body', { body: 4111 });
const emptyBody = logFixture('no body', { severityNumber: 9 });
const audited = spanFixture('audited', {
  attributes: {
    'redaction.redacted.keys': 'old,zed',
    'redaction.redacted.count': 2,
    'redaction.masked.keys': 'note',
    'redaction.masked.count': 'many',
    'redaction.allowed.keys': 'gone',
    'redaction.allowed.count': 9,
    'redaction.ignored.count': 4,
    'redaction.body.masked.count': 1,
    'redaction.other': 1,
    note: '4111',
    extra: 1,
  },
});

const ALL = 'allow_all_keys: true';
const CARDS = 'blocked_values: ["4[0-9]{3}"]';
const TOKENS = 'blocked_key_patterns: [token]';
const SOME = 'allowed_keys: [note, card, token, tokens, mail, order, list, Zeta]';
const EVERYTHING = `${SOME}, ${CARDS}, ${TOKENS}, ignored_keys: [safe], allowed_values: ["@shop"]`;
const KEY = 'k'.repeat(64);

const COMMON = [
  `${ALL}, ${CARDS}, summary: debug`,
  `${ALL}, ${CARDS}, redact_all_types: true, summary: debug`,
  `${ALL}, ${TOKENS}, summary: debug`,
  `${ALL}, ${TOKENS}, hash_function: md5`,
  `${ALL}, ${TOKENS}, hash_function: md5, redact_all_types: true`,
  `${ALL}, blocked_values: ["^$"], allowed_values: ["^x"], summary: debug`,
  `${ALL}, allowed_values: ["^$", line], ${TOKENS}, summary: debug`,
  `${EVERYTHING}, summary: debug`,
  `${EVERYTHING}, redact_all_types: true, summary: info`,
  `ignored_key_patterns: ["^s", "t$"], summary: debug`,
];

export default [
  ...refusedByUs(stepCases('redaction', payment, [`${ALL}, url_sanitizer: {enabled: true}`]), {
    url_sanitizer: /enabled/,
  }),
  ...[payment, inBody, nested, listBody, textBody, mailBody, numberBody, emptyBody].flatMap((fixture) =>
    stepCases('redaction', fixture, COMMON),
  ),
  ...stepCases('redaction', payment, [
    '',
    ALL,
    `${SOME}, summary: silent`,
    `${SOME}, summary: loud`,
    `${SOME}, summary: DEBUG`,
    `${ALL}, ${SOME}, summary: info`,
    `${ALL}, blocked_values: ["4111", "card \\\\*+"]`,
    `${ALL}, blocked_values: ["(?P<a>card) "], masking_string: "$a$1"`,
    `${ALL}, blocked_values: ["z*"], masking_string: "-"`,
    `${ALL}, ${CARDS}, masking_string: ""`,
    `${ALL}, blocked_values: ["plain"], masking_string: plain, summary: debug`,
    ...['sha1', 'sha3', 'MD5', '""', 'sha256'].map((name) => `${ALL}, ${CARDS}, hash_function: ${name}`),
    ...['hmac-sha256', 'hmac-sha512'].flatMap((name) =>
      [KEY, KEY.slice(32), KEY.slice(33), 'é'.repeat(16), '""'].map(
        (key) => `${ALL}, blocked_values: [plain], hash_function: ${name}, hmac_key: ${key}`,
      ),
    ),
    `${ALL}, hmac_key: short`,
    `${ALL}, hash_function: md5, masking_string: x`,
    `${ALL}, hash_function: md5, masking_string: "****"`,
    `${ALL}, hash_function: md5, masking_string: ""`,
    ...['blocked_values', 'allowed_values', 'blocked_key_patterns', 'ignored_key_patterns'].map(
      (key) => `${key}: ["("]`,
    ),
    `${ALL}, url_sanitizer: {enabled: false, attributes: [note], sanitize_span_name: true}`,
    `${ALL}, db_sanitizer: {sql: {enabled: false, attributes: [note]}, sanitize_span_name: true}`,
    'allow_keys: [a]',
  ]),
  ...stepCases('redaction', audited, [
    ...['debug', 'info', 'silent', '""'].map((level) => `allowed_keys: [note], ${CARDS}, summary: ${level}`),
    `${ALL}, blocked_values: [old], summary: debug`,
    `${ALL}, blocked_values: [old], summary: silent`,
    'ignored_key_patterns: ["."], summary: debug',
    'ignored_key_patterns: ["."], summary: silent',
    'allowed_keys: [redaction.masked.keys], blocked_values: [note], summary: silent',
    'summary: debug',
    'summary: info',
  ]),
  ...[payment, nested].flatMap((fixture) =>
    stepCases('redaction', fixture, [
      [
        `${EVERYTHING}, summary: debug`,
        'allowed_keys: [note, order], blocked_values: [card, x], summary: debug',
      ],
      [`${EVERYTHING}, summary: debug`, 'allowed_keys: [note], summary: info'],
      [`${EVERYTHING}, summary: info`, 'allowed_keys: [note], summary: silent'],
    ]),
  ),
  // Which maps of a record it reaches.
  ...[span, log, sum, histogram, summary].flatMap((fixture) =>
    stepCases('redaction', fixture, ['summary: info', `${ALL}, blocked_values: ["[a-z]+"]`]),
  ),
];
