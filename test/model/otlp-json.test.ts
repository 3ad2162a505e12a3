import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromOtlpJson, toOtlpJson } from '../../src/model/otlp-json/index.ts';
import { SIGNALS } from '../../src/model/signal.ts';
import { WholeDouble } from '../../src/model/value.ts';
import { arbitraryRecords } from '../support/arbitrary-records.ts';

const logs = (record) => `{"resourceLogs":[{"scopeLogs":[{"logRecords":[${record}]}]}]}`;
const readLog = (record) => fromOtlpJson(logs(record), 'logs').records[0];

test.each(SIGNALS)('%s survive a round trip', (signal) => {
  fc.assert(
    fc.property(arbitraryRecords(signal), (records) => {
      expect(fromOtlpJson(toOtlpJson(signal, records))).toEqual({ signal, records });
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['{"intValue":9007199254740993}', 9007199254740993n],
  ['{"intValue":"-9223372036854775808"}', -(2n ** 63n)],
  ['{"int_value":"7"}', 7],
  ['{"doubleValue":2}', new WholeDouble(2)],
  ['{"doubleValue":100000000000000000000000}', 1e23],
  ['{"doubleValue":"-Infinity"}', -Infinity],
  ['{"stringValue":"a\\":12345678901234567890"}', 'a":12345678901234567890'],
  ['{}', null],
])('reads %s', (body, expected) => {
  expect(readLog(`{"body":${body}}`).body).toEqual(expected);
});

test('reads enums by name, and a byte order mark', () => {
  const { records } = fromOtlpJson(`\ufeff${logs('{"severityNumber":"SEVERITY_NUMBER_WARN2"}')}`);
  expect(records[0].severityNumber).toBe(14);
});

test.each([
  [logs('{},{"traceId":"abc"}'), 'logRecords[1].traceId: expected 32 hexadecimal digits, found "abc"'],
  [logs('{"attributes":{}}'), 'scopeLogs[0].logRecords[0].attributes: expected a list, found an object'],
  [
    logs('{"body":{"intValue":"9223372036854775808"}}'),
    'body.intValue: expected a number that fits in int64',
  ],
  [logs('{"body":"text"}'), 'body: expected an object, found "text"'],
  ['{}', 'expected one of resourceSpans, resourceLogs and resourceMetrics, found none'],
  ['{"resourceLogs":', 'Not valid JSON'],
])('names the place of a mistake in %s', (text, message) => {
  expect(() => fromOtlpJson(text)).toThrow(message);
});

test('writes a lone surrogate as the replacement character, and leaves its spelling alone', () => {
  const text = toOtlpJson('logs', [{ ...readLog('{}'), body: 'a\ud800 \\ud800 😀' }]);
  expect(JSON.parse(text).resourceLogs[0].scopeLogs[0].logRecords[0].body.stringValue).toBe(
    'a\ufffd \\ud800 😀',
  );
});
