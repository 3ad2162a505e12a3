// What recorded cases cannot show: limits, hostile input, aliasing, the clock and the process's zone.
import { afterEach, expect, test, vi } from 'vitest';
import type { LogRecord } from '../../../src/model/log.ts';
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import type { Value, ValueMap } from '../../../src/model/value.ts';
import { compileExpression, compileStatements, OttlRuntimeError } from '../../../src/ottl/index.ts';
import { log } from '../../reference/fixtures.ts';

function logWith(body: Value): LogRecord {
  return { ...(fromOtlpObject(log.input, 'logs').records[0] as LogRecord), body };
}

const evaluate = (text: string, body: Value = null) =>
  compileExpression(text, { context: 'log' }).evaluate(logWith(body));

function apply(statement: string, body: Value): LogRecord {
  const record = logWith(body);
  compileStatements([statement], { context: 'log' }).apply([record]);
  return record;
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test('JSON past a limit is refused, and JSON at it is read', () => {
  const ofLength = (length: number) => `["${'a'.repeat(length - 4)}"]`;
  expect(evaluate('Len(ParseJSON(body))', ofLength(4 * 1024 * 1024))).toBe(1);
  expect(() => evaluate('ParseJSON(body)', ofLength(4 * 1024 * 1024 + 1))).toThrow('longer than 4194304');
  expect(() => evaluate('ParseJSON(body)', '['.repeat(4_000_000))).toThrow('more than 128 deep');
  expect(() => evaluate('ParseJSON(body)', '{"a":'.repeat(9000) + '1' + '}'.repeat(9000))).toThrow(
    'more than 128 deep',
  );
});

test('flatten refuses to square its input, and leaves the map as it was', () => {
  const body: ValueMap = new Map([['k'.repeat(100_000), new Array(100_000).fill(1)]]);
  expect(() => apply('flatten(body)', body)).toThrow('more than 4194304 characters');
  expect(body.size).toBe(1);
});

test('a glob past the limit is refused', () => {
  expect(() => apply('replace_match(severity_text, body, "")', '?'.repeat(1025))).toThrow('longer than 1024');
  expect(apply('replace_match(severity_text, body, "x")', `${'{'.repeat(1020)}INFO`).severityText).toBe('x');
});

// A square of this many steps would run for minutes, far past the test's time limit.
const SIZE = 400_000;
const many = (piece: string) => piece.repeat(SIZE / piece.length);
const manyKeys = (): ValueMap =>
  new Map(Array.from({ length: SIZE / 4 }, (_, index) => [`k${index}`, index]));

test.each<[string, () => Value]>([
  ['replace_match(body, "*a*a*a*a*b*", "")', () => many('a')],
  ['replace_match(body, "{*a,a*}*?*[a]*b", "")', () => many('a')],
  ['set(body, ParseJSON(body))', () => `["${many('\\ud800')}`],
  ['set(body, ParseJSON(body))', () => `[${many('1')}x`],
  ['set(body, ParseJSON(body))', () => `[${many(' ')}x`],
  ['set(body, ParseCSV(body, "a", mode = "lazyQuotes"))', () => `"${many('a"')}`],
  ['set(body, ParseCSV(body, "a"))', () => many('a\r\n')],
  ['set(body, ParseKeyValue(body))', () => `a="${many(' ')}b" ${many('""')}`],
  ['set(body, Trim(body))', () => `a${many(' ')}b`],
  ['set(body, ToSnakeCase(body))', () => many('A')],
  ['set(body, ToCamelCase(body))', () => many('Aé')],
  ['set(body, ToUpperCase(body))', () => many('ß')],
  ['set(body, ParseInt(body, 0))', () => `${many('0')}${many('7')}`],
  ['set(body, Hours(Duration(body)))', () => `${many('0')}.${many('1')}s${many('1ns')}`],
  ['set(time, Time(body, "%Y %Z"))', () => `${many(' ')}2024${many(' ')}+${many('0')}99`],
  ['set(time, Time(body, "%S.%s"))', () => `1.${many('1')}`],
  ['set(body, Decode(body, "base64"))', () => `${many('=')}a`],
  ['set(body, IsInCIDR(body, ["::/0"]))', () => many('1:')],
  ['set(body, Concat(Sort(Split(body, "")), ""))', () => many('ba')],
  [
    'set(body, Len(Reduce(Split(body, ""), "", (text, _, next) => Concat([text, next], ""))))',
    () => many('a'),
  ],
  ['flatten(body, resolve_conflicts = true)', () => new Map([['a', new Array(SIZE / 4).fill(1)]])],
  ['keep_keys(body, Keys(body))', manyKeys],
  ['delete_key(body, "k0")', manyKeys],
  ['limit(body, 1, [])', manyKeys],
])('%s finishes on hostile input', (statement, body) => {
  let failure: unknown;
  try {
    apply(statement, body());
  } catch (error) {
    failure = error;
  }
  expect(failure === undefined || failure instanceof OttlRuntimeError, String(failure)).toBe(true);
});

test.each([
  'ParseJSON(body)',
  'ParseCSV(body, "a,b")',
  'ParseKeyValue(body)',
  'ParseInt(body, 10)',
  'ParseSeverity(body, {"a": []})',
  'Time(body, "%Y")',
  'Duration(body)',
  'Decode(body, "base64")',
  'Decode("a", body)',
  'SpanID(body)',
  'IsValidLuhn(body)',
  'CommunityID(body, 1, body, 2)',
])('the error of %s does not quote the record', (expression) => {
  expect(() => evaluate(expression, '{hunter22')).toThrow(/^(?!.*hunter)/s);
});

test.each([
  'merge_maps(attributes, body, "upsert")',
  'set(attributes["copy"], Values(body))',
  'set(attributes["copy"], Filter(body, (k, v) => true))',
  'set(attributes["copy"], Find(body, (k, v) => true))',
  'set(attributes["copy"], MapEach(body, (k, v) => v))',
  'set(attributes["copy"], MapKeys(body, (k, v) => k))',
  'set(attributes["copy"], SliceToMap(body["list"]))',
  'set(attributes["copy"], Sort(body["list"]))',
  'set(attributes["copy"], Coalesce([body]))',
  'append(attributes["copy"], body["list"][1])',
])('%s stores a copy', (statement) => {
  const inner = [1];
  const bytes = Uint8Array.of(1);
  const { attributes } = apply(statement, new Map([['list', [inner, bytes]]]));
  const stored = structuredClone(attributes);
  inner.push(2);
  bytes.fill(2);
  expect(structuredClone(attributes)).toEqual(stored);
});

test('a literal that one record received is not shared with the next', () => {
  const statements = compileStatements(
    ['merge_maps(attributes, {"tags": {"all": [1]}}, "upsert")', 'append(attributes["tags"]["all"], 2)'],
    { context: 'log' },
  );
  const records = [logWith(null), logWith(null)];
  statements.apply(records);
  expect(records[1]!.attributes.get('tags')).toEqual(new Map([['all', [1, 2]]]));
});

test('ParseJSON neither pollutes Object.prototype nor reads from it', () => {
  Object.defineProperty(Object.prototype, 'inherited', { value: 1, enumerable: true, configurable: true });
  let keys: unknown;
  try {
    keys = evaluate('Keys(ParseJSON(body))', '{"__proto__": {"polluted": true}}');
  } finally {
    Reflect.deleteProperty(Object.prototype, 'inherited');
  }
  expect(keys).toEqual(['__proto__']);
  expect('polluted' in {}).toBe(false);
});

test('a time without a year is of the last twelve months, or the coming week', () => {
  vi.useFakeTimers({ now: new Date('2030-06-15T12:00:00Z') });
  const yearOf = (date: string) => evaluate('Year(Time(body, "%b %d", "UTC"))', date);
  expect(['Jan 01', 'Jun 22', 'Jun 23', 'Dec 31'].map(yearOf)).toEqual([2030, 2030, 2029, 2029]);
  expect(evaluate('UnixSeconds(Now())')).toBe(Date.parse('2030-06-15T12:00:00Z') / 1000);
});

test("a time without a zone is in the process's, unless its format ends in Z", () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  expect(evaluate('UnixSeconds(Time("2001-01-01", "%F"))')).toBe(Date.parse('2001-01-01T00:00+09:00') / 1000);
  expect(evaluate('UnixSeconds(Time("2001-01-01Z", "%FZ"))')).toBe(Date.parse('2001-01-01T00:00Z') / 1000);
  expect(evaluate('Hour(Unix(1000000000))')).toBe(10);
  expect(evaluate('Hour(time)')).toBe(22);
});

test('UUIDv7 starts with the time, and keeps its order within a millisecond', () => {
  const before = Date.now();
  const ids = Array.from({ length: 100 }, () => evaluate('UUIDv7()') as string);
  expect(ids.toSorted()).toEqual(ids);
  expect(Number.parseInt(ids[0]!.replace('-', '').slice(0, 12), 16)).toBeGreaterThanOrEqual(before);
});
