import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { ROOT_CONTEXT, propagation, trace } from '@opentelemetry/api';
import { getRPCMetadata, isTracingSuppressed } from '@opentelemetry/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BAGGAGE_KEY, RPC_METADATA_KEY, SPAN_KEY, SUPPRESS_KEY } from '../../src/context/keys.ts';
import { EMPTY_CONTEXT } from '../../src/context/lean-context.ts';
import { GuardedContextManager } from '../../src/context/manager.ts';

const KEY = Symbol('test');
const manager = new GuardedContextManager();
const [first, second] = [1, 2].map((value) => ROOT_CONTEXT.setValue(KEY, value));

test("our keys are upstream's", () => {
  const context = [SPAN_KEY, BAGGAGE_KEY, RPC_METADATA_KEY, SUPPRESS_KEY].reduce(
    (built, key) => built.setValue(key, true),
    ROOT_CONTEXT,
  );
  expect(
    [trace.getSpan, propagation.getBaggage, getRPCMetadata, isTracingSuppressed].map((get) => get(context)),
  ).toEqual([true, true, true, true]);
});

test("the lean context behaves as the API's", () => {
  const keys = [SPAN_KEY, BAGGAGE_KEY, RPC_METADATA_KEY, KEY, SUPPRESS_KEY];
  const readAll = (root, writes) => {
    const contexts = [root];
    for (const [key, value] of writes)
      contexts.push(value ? contexts.at(-1).setValue(key, value) : contexts.at(-1).deleteValue(key));
    return contexts.map((context) => keys.map((key) => context.getValue(key)));
  };
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...keys), fc.nat(3))), (writes) => {
      expect(readAll(EMPTY_CONTEXT, writes)).toEqual(readAll(ROOT_CONTEXT, writes));
    }),
    { seed: 1 },
  );
});

test('a bound emitter keeps exact listener semantics', () => {
  const methods = [
    'on',
    'once',
    'prependListener',
    'prependOnceListener',
    'off',
    'removeListener',
    'removeAllListeners',
    'emit',
    'listeners',
  ];
  const play = (emitter, steps) => {
    const history: unknown[] = [];
    const listeners = [0, 1, 2].map(
      (id) =>
        function (this: unknown, ...given) {
          history.push([id, this === emitter, given.length]);
        },
    );
    emitter
      .setMaxListeners(0)
      .on('removeListener', (_event, listener) => history.push(['removed', listeners.indexOf(listener)]));
    for (const [method, event, id] of steps) {
      const result = emitter[method](event, listeners[id]);
      history.push(
        Array.isArray(result)
          ? result.map((listener) => listeners.indexOf(listener))
          : result === emitter || result,
      );
    }
    return [history, Object.keys(emitter), inspect(emitter, { depth: 0 })];
  };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...methods), fc.constantFrom('a', 'b'), fc.nat(2)), {
        maxLength: 40,
      }),
      (steps) => {
        expect(play(manager.bind(first, new EventEmitter()), steps)).toEqual(play(new EventEmitter(), steps));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('an emitter follows its latest binding, and an unheard error still throws', () => {
  const seen: unknown[] = [];
  const emitter = new EventEmitter().on('event', () => seen.push(manager.active().getValue(KEY)));
  for (const context of [first, second]) manager.bind(context, emitter).emit('event');
  expect(seen).toEqual([1, 2]);
  expect(() => emitter.emit('error', new Error('unheard'))).toThrow('unheard');
});

test.each([0, 1, 2, 3, 4, 7])(
  'a bound function keeps its length of %i, its this and its arguments',
  (length) => {
    const target = Object.defineProperty(
      function (this: unknown, ...given) {
        return [this, given, manager.active()];
      },
      'length',
      { value: length },
    );
    const bound = manager.bind(first, target);
    expect([bound.length, bound.call('self', 1, 2)]).toEqual([length, ['self', [1, 2], first]]);
  },
);

test('attach lasts across awaits until it is disposed, and disposing twice is harmless', async () => {
  await manager.with(first, async () => {
    const token = manager.attach(second);
    await nextTurn();
    expect(manager.active()).toBe(second);
    token.dispose();
    expect(manager.active()).toBe(first);
    manager.attach(second);
    token.dispose();
    expect(manager.active()).toBe(second);
  });
  expect(manager.active()).toBe(ROOT_CONTEXT);
});
