import { createRequire } from 'node:module';
import { context, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { describe, expect, test, vi } from 'vitest';
import { withSpan } from '../../src/helpers/index.ts';
import { traceMixin } from '../../src/pino/index.ts';
import { instrumentPino } from '../../src/pino/instrument.lazy.ts';
import { useStockSdk } from '../support/stock-sdk.ts';

const require = createRequire(import.meta.url);
const TRACE = 'a1'.repeat(16);
const SPAN = 'b2'.repeat(8);
const IDS = { trace_id: TRACE, span_id: SPAN, trace_flags: '01' };
const OFF = { disableLogCorrelation: true, disableLogSending: true };

const inSpan = (work, traceFlags = 1) =>
  context.with(trace.setSpanContext(ROOT_CONTEXT, { traceId: TRACE, spanId: SPAN, traceFlags }), work);
const counts = (line) => Object.keys(IDS).map((key) => line.split(`"${key}":`).length - 1);

describe.each(['pino', 'pino9'])('%s', (name) => {
  const pino = require(name);

  function setUp(options = {}, instrumentation = {}) {
    const sdk = useStockSdk();
    const lines = [];
    const logger = instrumentPino(pino, instrumentation)(options, { write: (line) => lines.push(line) });
    return { logger, lines, records: sdk.logs, last: () => JSON.parse(lines.at(-1)) };
  }

  describe('correlation', () => {
    test('adds ids inside a span only, with flags 00 when it is not sampled', () => {
      const { logger, lines, last } = setUp({ base: null, timestamp: false });
      logger.info('outside');
      expect(lines[0]).toBe('{"level":30,"msg":"outside"}\n');
      inSpan(() => logger.info('a'));
      expect(last()).toEqual({ level: 30, msg: 'a', ...IDS });
      inSpan(() => logger.info('b'), 0);
      expect(last()).toMatchObject({ ...IDS, trace_flags: '00' });
    });

    test('a formatter gets an instance of a class as it is', () => {
      class Order {
        #id = 7;
        summary() {
          return { order: this.#id };
        }
      }
      const { logger, last } = setUp({ formatters: { log: (order) => order.summary() } });
      inSpan(() => logger.info(new Order(), 'a'));
      expect(last()).toMatchObject({ order: 7, ...IDS });
    });

    const identity = { log: (fields) => fields };
    test.each([
      ['nestedKey', { nestedKey: 'payload' }],
      ['traceMixin', { mixin: traceMixin() }],
      ['traceMixin and nestedKey', { mixin: traceMixin(), nestedKey: 'payload' }],
      ['a formatter', { formatters: identity }],
      ['a formatter and nestedKey', { formatters: identity, nestedKey: 'payload' }],
      ['a formatter that picks', { formatters: { log: ({ a }) => ({ a }) }, crlf: true }],
      [
        'a merge strategy that drops the mixin',
        { mixin: traceMixin(), mixinMergeStrategy: (fields) => fields },
      ],
    ])('each key appears once, at the top, with %s', (_name, options) => {
      const { logger, lines } = setUp(options);
      inSpan(() => {
        for (const each of [
          logger,
          logger.child({ b: 1 }).child({ c: 1 }),
          logger.child(IDS),
          logger.child({ trace_id: TRACE }),
        ]) {
          each.info('text');
          each.info({ a: 1 }, 'fields');
        }
        logger.info({ trace_id: TRACE, span_id: undefined });
      });
      expect(lines).toHaveLength(9);
      for (const line of lines) {
        expect(counts(line), line).toEqual([1, 1, 1]);
        expect(JSON.parse(line)).toMatchObject(IDS);
      }
    });

    test("the app's own value wins, and one inside a bound object does not count", () => {
      const { logger, last, records } = setUp();
      inSpan(() => logger.info({ trace_id: 'mine' }));
      expect([last().trace_id, records()[0].attributes]).toEqual(['mine', { trace_id: 'mine' }]);
      inSpan(() => logger.child({ request: { a: 1, trace_id: 'inner' } }).info('a'));
      expect(last()).toMatchObject(IDS);
    });

    test('a formatter sees the ids and may rename them', () => {
      const { logger, last } = setUp({
        formatters: { log: ({ trace_id }) => ({ trace: `traces/${trace_id}` }) },
      });
      inSpan(() => logger.info('a'));
      expect(last().trace).toBe(`traces/${TRACE}`);
      expect(last()).not.toHaveProperty('trace_id');
    });

    test("the app's mixin gets three arguments, and nothing of the app's is changed", () => {
      const shared = { team: 'a' };
      const mixin = vi.fn(() => shared);
      const hooks = Object.freeze({ streamWrite: (line) => line });
      const { logger, last } = setUp(Object.freeze({ mixin, hooks }), { logHook() {} });
      const child = logger.child({});
      const fields = Object.freeze({});
      inSpan(() => child.warn(fields, 'a'));
      expect(mixin.mock.calls[0].map((value, index) => value === [fields, 40, child][index])).toEqual([
        true,
        true,
        true,
      ]);
      expect(last()).toMatchObject({ team: 'a', ...IDS });
      expect(shared).toEqual({ team: 'a' });
    });

    test('takes key names and a hook, which may throw', () => {
      const logHook = (_span, record, level) => {
        record.hooked = level;
        throw new Error('ignored');
      };
      const { logger, last, records } = setUp(
        { base: null, timestamp: false },
        { logKeys: { traceId: 'traceId' }, logHook },
      );
      inSpan(() => logger.info('a'));
      expect(last()).toEqual({
        level: 30,
        msg: 'a',
        traceId: TRACE,
        span_id: SPAN,
        trace_flags: '01',
        hooked: 30,
      });
      expect(records()[0].attributes).toEqual({ hooked: 30 });
    });

    test.each([
      [{ disableLogCorrelation: true }, undefined, 1],
      [{ disableLogSending: true }, TRACE, 0],
      [{ sendLogs: false }, TRACE, 0],
    ])('%j turns one half off', (options, traceId, sent) => {
      const { logger, last, records } = setUp({}, options);
      inSpan(() => logger.info('a'));
      expect([last().trace_id, records().length]).toEqual([traceId, sent]);
    });

    test('traceMixin alone adds each id once, and copies what the wrapped mixin returns', () => {
      const mixin = vi.fn(() => Object.freeze({ team: 'a' }));
      const { logger, lines, last } = setUp({ mixin: traceMixin({ mixin }) }, OFF);
      inSpan(() => logger.child({ trace_id: TRACE }).info({ a: 1 }));
      expect(counts(lines[0])).toEqual([1, 1, 1]);
      expect(last()).toMatchObject({ ...IDS, team: 'a', a: 1 });
      expect(mixin.mock.calls[0]).toHaveLength(3);
      logger.info('outside');
      expect(counts(lines[1])).toEqual([0, 0, 0]);
    });
  });

  describe('sending', () => {
    test('a record has the body, attributes, severity and span of its line', () => {
      const { logger, records } = setUp({
        messageKey: 'message',
        formatters: { level: (label) => ({ severity: label }) },
      });
      const { spanId } = withSpan('a', (span) => {
        logger
          .child({ user: { id: 7 } })
          .warn({ time: 'soon', 'otel.event.name': 'order.late' }, 'late by %d', 3);
        logger.debug('below the level');
        return span.spanContext();
      });
      expect(records()).toMatchObject([
        {
          body: 'late by 3',
          severityNumber: 13,
          severityText: 'warn',
          eventName: 'order.late',
          spanContext: { spanId },
        },
      ]);
      expect(records()[0].attributes).toEqual({ user: { id: 7 }, time: 'soon' });
    });

    test.each([
      [
        { customLevels: { audit: 35, spam: 1, doom: 99 }, level: 'spam' },
        { audit: 11, spam: 1, doom: 24, trace: 1, fatal: 21 },
      ],
      [
        {
          customLevels: { debug: 7, notice: 5, error: 3 },
          useOnlyCustomLevels: true,
          levelComparison: 'DESC',
          level: 'debug',
        },
        { debug: 5, notice: 10, error: 17 },
      ],
    ])('custom levels %#', (options, expected) => {
      const { logger, records } = setUp(options);
      for (const level of Object.keys(expected)) logger[level]('a');
      expect(
        Object.fromEntries(records().map((record) => [record.severityText, record.severityNumber])),
      ).toEqual(expected);
    });

    test.each([
      [',"time":1700000000123', [1700000000, 123e6]],
      [',"time":1700000000', [1700000000, 0]],
      [',"@timestamp":"2023-11-14T22:13:20.123Z"', [1700000000, 123e6]],
      [',"time":"2023-11-14T23:13:20.123456789+01:00"', [1700000000, 123456789]],
    ])('reads the time in %s', (text, time) => {
      const { logger, records } = setUp({ timestamp: () => text });
      inSpan(() => logger.info('a'));
      expect([records()[0].hrTime, records()[0].attributes]).toEqual([time, {}]);
    });

    test.each([
      [false],
      [pino.stdTimeFunctions.unixTime],
      [pino.stdTimeFunctions.isoTime],
      [() => ',"time":"teatime"'],
    ])('the time is now for format %#', (timestamp) => {
      const { logger, records } = setUp({ timestamp });
      const before = Date.now();
      inSpan(() => logger.info('a'));
      const [seconds, nanos] = records()[0].hrTime;
      expect(seconds * 1e3 + nanos / 1e6).toBeGreaterThanOrEqual(before);
      expect(seconds * 1e3 + nanos / 1e6).toBeLessThanOrEqual(Date.now());
    });

    test.each([[{}], [{ errorKey: 'error' }], [{ nestedKey: 'payload' }]])(
      'an error becomes the exception under %j',
      (options) => {
        const { logger, records } = setUp(options);
        const error = Object.assign(new TypeError('broken'), { code: 'E1' });
        logger.error(error);
        expect(records()[0].body).toBe('broken');
        expect(records()[0].attributes).toEqual({
          'exception.type': 'TypeError',
          'exception.message': 'broken',
          'exception.stacktrace': error.stack,
          [options.errorKey ?? 'err']: { code: 'E1' },
        });
      },
    );

    test('redact, serialisers and streamWrite all hold, and the hook runs once', () => {
      const streamWrite = vi.fn((line) => line.replaceAll('4111', 'card'));
      const { logger, records } = setUp({
        redact: ['user.password', 'token'],
        serializers: { key: () => 'hidden' },
        hooks: { streamWrite },
      });
      inSpan(() =>
        logger.child({ token: 's' }).info({ user: { password: 's' }, key: 's' }, 'paid with 4111'),
      );
      expect(streamWrite).toHaveBeenCalledOnce();
      expect(records().map(({ body, attributes }) => [body, attributes])).toEqual([
        ['paid with card', { token: '[Redacted]', user: { password: '[Redacted]' }, key: 'hidden' }],
      ]);
    });

    test.each([
      [() => 'plain text\n', ['plain text']],
      [() => '', []],
      [(line) => JSON.stringify({ msg: 'new', level: JSON.parse(line).level }), ['new']],
    ])('a rewritten line is sent as written %#', (streamWrite, bodies) => {
      const { logger, records } = setUp({ hooks: { streamWrite } });
      logger.info({ secret: 1 }, 'a');
      expect(records().map(({ body, attributes }) => [body, attributes])).toEqual(
        bodies.map((body) => [body, {}]),
      );
    });
  });
});

test('leaves a module that it does not know as it is', () => {
  const unknown = () => {};
  expect(instrumentPino(unknown)).toBe(unknown);
});
