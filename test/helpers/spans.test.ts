import { SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { describe, expect, test } from 'vitest';
import {
  consume,
  consumeBatch,
  getBaggage,
  produce,
  traced,
  withBaggage,
  withSpan,
} from '../../src/helpers/index.ts';
import { useStockSdk } from '../support/stock-sdk.ts';

const queue = { system: 'test', destination: 'orders' };

test('without an SDK every helper just runs its function', async () => {
  expect(withSpan('a', (span) => span.isRecording())).toBe(false);
  expect(await traced('a', async (x) => x + 1)(1)).toBe(2);
  expect(withBaggage({ a: 'b' }, () => 3)).toBe(3);
  expect(produce(queue, (headers) => headers)).toEqual({});
  expect(consume({ ...queue, headers: undefined }, () => 4)).toBe(4);
  expect(consumeBatch({ ...queue, headers: [{}] }, () => 5)).toBe(5);
});

describe('withSpan', () => {
  test('keeps synchronous code synchronous, nests, and takes options', () => {
    const { spans } = useStockSdk();
    expect(
      withSpan('outer', () => withSpan('inner', { kind: SpanKind.CLIENT, attributes: { a: 1 } }, () => 7)),
    ).toBe(7);
    const [inner, outer] = spans;
    expect(inner).toMatchObject({ name: 'inner', kind: SpanKind.CLIENT, attributes: { a: 1 } });
    expect(inner.parentSpanContext.spanId).toBe(outer.spanContext().spanId);
  });

  test('ends when the promise settles, and passes the same rejection on', async () => {
    const { spans } = useStockSdk();
    class CardError extends Error {}
    const error = new CardError('declined');
    const result = withSpan('charge', async () => Promise.reject(error));
    expect(spans).toHaveLength(0);
    await expect(result).rejects.toBe(error);
    expect(spans[0].status).toEqual({ code: SpanStatusCode.ERROR, message: 'declined' });
    expect(spans[0].attributes['error.type']).toBe('CardError');
    expect(spans[0].events[0].attributes).toMatchObject({
      'exception.type': 'CardError',
      'exception.stacktrace': error.stack,
    });
  });

  const unreadable = {
    get name() {
      throw new Error('no');
    },
  };
  test.each([['text'], [undefined], [null], [Object.create(null)], [Symbol('s')], [unreadable]])(
    'passes on thrown value %#',
    (thrown) => {
      const { spans } = useStockSdk();
      let caught = 'nothing';
      try {
        withSpan('a', () => {
          throw thrown;
        });
      } catch (error) {
        caught = error;
      }
      expect(caught === thrown).toBe(true);
      expect(spans[0].status.code).toBe(SpanStatusCode.ERROR);
    },
  );

  test('names a missing function before it starts a span', () => {
    expect(() => withSpan('a', {})).toThrow('withSpan: the last argument must be a function');
  });
});

test.each([
  ['withSpan', (work) => withSpan('a', work)],
  ['produce', (work) => produce(queue, work)],
  ['consume', (work) => consume({ ...queue, headers: {} }, work)],
  ['consumeBatch', (work) => consumeBatch({ ...queue, headers: [] }, work)],
])('%s runs a returned thenable once, inside the span', async (_name, run) => {
  const { spans } = useStockSdk();
  const seen = [];
  const query = {
    then(resolve) {
      seen.push(trace.getActiveSpan());
      setImmediate(resolve, 'rows');
    },
  };
  const result = run(() => query);
  expect(spans).toHaveLength(0);
  expect([await result, await result]).toEqual(['rows', 'rows']);
  expect(seen).toHaveLength(1);
  expect(seen[0]).toBe(spans[0]);
});

describe('traced', () => {
  test('keeps this, arguments, name and length', () => {
    const { spans } = useStockSdk();
    const add = traced('sum', { attributes: { a: 1 } }, function add(x, y) {
      return this.base + x + y;
    });
    expect([add.call({ base: 1 }, 2, 3), add.name, add.length]).toEqual([6, 'add', 2]);
    expect(spans).toMatchObject([{ name: 'sum', attributes: { a: 1 } }]);
  });

  test('refuses what is not a method, and a missing name', () => {
    expect(() => traced()(undefined, { kind: 'field', name: 'size' })).toThrow('size is not a method');
    expect(() => traced()({}, 'size', { get() {} })).toThrow('size is not a method');
    expect(() => traced(() => {})).toThrow('give the name first');
  });
});

test('baggage nests, can be removed, and reaches a lazy thenable', async () => {
  useStockSdk();
  const read = () => [getBaggage('tenant'), getBaggage('retries')];
  await withBaggage({ tenant: 'acme', retries: 2 }, async () => {
    expect(withBaggage({ retries: undefined }, read)).toEqual(['acme', undefined]);
    expect(await withBaggage({ tenant: 'b' }, () => ({ then: (resolve) => resolve(read()) }))).toEqual([
      'b',
      '2',
    ]);
    expect(read()).toEqual(['acme', '2']);
  });
  expect(read()).toEqual([undefined, undefined]);
});
