import { describe, expect, test } from 'vitest';
import { double, type Fields, logFixture, metricFixture } from './otlp-builders.ts';
import { describeChanges } from './outcome.ts';
import { findDisagreement, type RecordedCase } from './recorded-case.ts';

const logOf = (fields: Fields | Fields[]) => logFixture('', fields).input;
const changes = (before: Fields, after: Fields, unordered = false) =>
  describeChanges(logOf(before), logOf(after), { unordered });

describe('the comparison', () => {
  test.each([
    [1, double(1), '1.0'],
    [double(0), double(-0), '-0.0'],
    [9007199254740992n, 9007199254740993n, '9007199254740993'],
    [1, '1', '"1"'],
    ['', null, 'nil'],
    [null, [], '[]'],
    ['AQ==', Uint8Array.of(1), '0x01'],
    [{ a: 1, b: 2 }, { b: 2, a: 1 }, '{"b": 2, "a": 1}'],
  ])('tells %o from %o', (before, after, text) => {
    expect(changes({ body: before }, { body: after })).toBe(text === 'nil' ? 'no log' : `log.body = ${text}`);
    expect(changes({ attributes: { k: before } }, { attributes: { k: after } })).toBe(
      `log.attributes["k"] = ${text}`,
    );
  });

  test('sees the order of attributes, unless told not to', () => {
    const [before, after] = [{ attributes: { a: 1, b: 2 } }, { attributes: { b: 2, a: 1 } }];
    expect(changes(before, after)).toBe('order of log.attributes: "b" "a"');
    expect(changes(before, after, true)).toBe('unchanged');
    expect(changes({}, before)).not.toBe(changes({}, after));
    expect(changes({}, before, true)).toBe(changes({}, after, true));
  });

  test('sees an empty record vanish, and a sum of zero appear', () => {
    expect(describeChanges(logOf([{}, {}]), logOf([{}]))).toBe('logRecords.length = 1');
    const histogramOf = (point: Fields) => metricFixture('', { histogram: { dataPoints: [point] } }).input;
    expect(describeChanges(histogramOf({}), histogramOf({ sum: 0 }))).toBe(
      'metric.histogram.point.sum = 0.0',
    );
  });

  test('ignores how defaults and 64-bit numbers are spelt', () => {
    const spelt = { timeUnixNano: '5', flags: 0, severityText: '', traceId: '0'.repeat(32), attributes: {} };
    expect(changes({ timeUnixNano: 5 }, spelt)).toBe('unchanged');
  });
});

describe('a replay', () => {
  const answering = (ours: string, differs?: RecordedCase['differs']): RecordedCase => ({
    name: 'case',
    reference: () => Promise.reject(new Error('a replay must not ask the reference')),
    ours: () => ours,
    differs,
  });

  test('fails on another outcome, or on none', async () => {
    expect(await findDisagreement(answering('1'), '1')).toBeUndefined();
    expect(await findDisagreement(answering('1'), '1.0')).toContain('reference: 1.0');
    expect(await findDisagreement(answering('1'), undefined)).toContain('not recorded');
  });

  test('takes only an error for a panic', async () => {
    expect(await findDisagreement(answering('run error'), 'panic')).toBeUndefined();
    expect(await findDisagreement(answering('unchanged'), 'panic')).toContain('reference: panic');
  });

  test('allows a difference only if it is listed, real and as stated', async () => {
    const row = 'Grok patterns';
    expect(await findDisagreement(answering('2', { row, ours: '2' }), '1')).toBeUndefined();
    expect(await findDisagreement(answering('3', { row, ours: '2' }), '1')).toContain('listed');
    expect(await findDisagreement(answering('1', { row, ours: '1' }), '1')).toContain('the reference agrees');
    expect(await findDisagreement(answering('2', { row: 'unheard of', ours: '2' }), '1')).toContain('no row');
  });
});
