import { expect, test } from 'vitest';
import { load } from './harness.ts';

const errorsOf = (settings: string) => load(`include: [/var/log/*.log]\n${settings}`).errors;

test.each([
  ['compression: gzip', 'test.yaml:2:1: compression: is not supported'],
  ['ordering_criteria: {top_n: 2}', 'ordering_criteria: is not supported'],
  ['retry_on_failure: {enable: true}', 'Did you mean "enabled"?'],
  ['exclude: ["[z-a]"]', 'has a range or a pair of braces that runs backwards'],
  ['pol_interval: 1s', 'unknown key "pol_interval". Did you mean "poll_interval"?'],
  ['encoding: utf-32', 'the encoding "utf-32" is not supported'],
  ['encoding: base64', 'the encoding "base64" is not supported'],
  ['max_log_size: lots', 'expected a size such as'],
  ['max_log_size: 1GiB', 'must be at most 134217728 bytes'],
  ['exclude: ["{a,b"]', 'exclude[0]: the pattern has a "{" or "}" without its partner'],
  ['multiline: {line_start_pattern: "("}', 'test.yaml:2:33: multiline.line_start_pattern:'],
  ['operators: [{type: syslog_parser, protocol: rfc3164}]', 'the operator "syslog_parser" is not supported'],
  ['operators: [{type: json_parse}]', 'Did you mean "json_parser"?'],
  ['operators: [{id: a}]', 'operators[0].type: is required'],
  ['operators: [{type: json_parser, parse_form: body}]', 'Did you mean "parse_from"?'],
  [
    'operators: [{type: json_parser, output: ned}, {type: json_parser, id: end}]',
    'no operator has the id "ned". Did you mean "end"?',
  ],
  ['operators: [{type: json_parser, output: json_parser}]', 'come back to "json_parser" in a circle'],
  [
    'operators: [{type: move, from: message, to: body}]',
    'the field "message" must start with body, attributes or resource',
  ],
  [
    'operators: [{type: severity_parser, parse_from: body, mapping: {info: {min: 0, max: 1e12}}}]',
    'a range has at most',
  ],
  [
    'attributes: {a: "EXPR(lower(body))"}',
    'attributes.a: at character 1 of the expression: the function lower() is not supported.',
  ],
])('%s', (settings, message) => {
  expect(errorsOf(settings)).toEqual([expect.stringContaining(message)]);
});

test('retry_on_failure is taken, and what has no effect is named', () => {
  const withRetry = (retry: object) => load({ include: ['*.log'], retry_on_failure: retry });
  expect(withRetry({ enabled: true })).toMatchObject({ errors: [], notices: [] });
  expect(withRetry({ enabled: false, max_elapsed_time: '1m' })).toMatchObject({
    errors: [],
    notices: [expect.stringMatching(/retry_on_failure.enabled.*retry_on_failure.max_elapsed_time/)],
  });
});

test.each([
  ['len(body) > 3', 'the function len() is not supported'],
  ['timestamp != nil', 'the variable "timestamp" is not supported'],
  ['atributes.a == 1', 'Did you mean "attributes"?'],
  ['attributes.a * 2 > 1', 'at character 14 of the expression: "*" is not supported'],
  ['attributes.a in 1..3', '".." is not supported'],
  ['body | upper()', '"|" is not supported'],
  ['body[0:3] == "abc"', 'slices are not supported'],
  ['body.Format("x")', 'the method Format() is not supported'],
  ['attributes == {"a": 1}', '"{" is not supported'],
  ['let a = 1; a', '"let" is not supported'],
  ['body ?: true', '"?:" is not supported'],
  ['body = "a"', 'compare with "=="'],
  ['body not', 'expected an operator, but found "not"'],
  ['not body contains "a"', '"not" binds tighter than "contains"'],
  ['body matches "\\d"', '"\\d" is no escape'],
  ['body matches "(?=a)"', 'at character 14 of the expression'],
  [`${'('.repeat(200)}true${')'.repeat(200)}`, 'nested too deeply'],
  [Array(5000).fill('true').join(' and '), 'over 2000 tokens'],
])('the expression number %# is refused', (expr, message) => {
  expect(errorsOf(`operators: ${JSON.stringify([{ type: 'filter', expr }])}`)).toEqual([
    expect.stringContaining(message),
  ]);
});
