import {
  ROOT_CONTEXT,
  type Context,
  type ContextManagementToken,
  type ContextManager,
} from '@opentelemetry/api';
import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { bindEmitter, type Dispatch } from './emitters.ts';
import { isContext } from './lean-context.ts';
import type { StaleGuard } from './stale-guard.ts';

type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

export class GuardedContextManager implements ContextManager {
  readonly #storage = new AsyncLocalStorage<Context>();
  readonly #base: Context;
  readonly #staleGuard: StaleGuard | undefined;
  readonly #dispatch: Dispatch = (context, emit, emitter, args) => this.resume(context, emit, emitter, args);

  /** `base` is the context outside any other: a parent process may have handed one down. */
  constructor(staleGuard?: StaleGuard, base: Context = ROOT_CONTEXT) {
    this.#base = base;
    this.#staleGuard = staleGuard;
  }

  active(): Context {
    const context = this.#storage.getStore();
    if (context === undefined) return this.#base;
    return this.#staleGuard ? this.#staleGuard.screen(context) : context;
  }

  /** What the async resource carries, stale or not. */
  carried(): Context | undefined {
    return this.#storage.getStore();
  }

  with<A extends unknown[], F extends (...args: A) => ReturnType<F>>(
    context: Context,
    fn: F,
    thisArg?: ThisParameterType<F>,
    ...args: A
  ): ReturnType<F> {
    return this.resume(this.#renew(context), fn, thisArg, args);
  }

  /** Like `with`, for a context that was captured earlier and so may have gone stale. */
  resume<Result>(
    context: Context,
    fn: (...args: never) => Result,
    thisArg: unknown,
    args: unknown[],
  ): Result {
    return this.#storage.run(context, Reflect.apply, fn, thisArg, args) as Result;
  }

  bind<T>(context: Context, target: T): T {
    if (target instanceof EventEmitter) {
      bindEmitter(target, this.#renew(context), this.#dispatch);
      return target;
    }
    return typeof target === 'function'
      ? (this.#bindFunction(this.#renew(context), target as AnyFunction) as T)
      : target;
  }

  attach(context: Context): ContextManagementToken {
    const storage = this.#storage;
    let previous: Context | undefined = storage.getStore() ?? this.#base;
    storage.enterWith(this.#renew(context));
    const dispose = (): void => {
      if (previous) storage.enterWith(previous);
      previous = undefined;
    };
    return { dispose, [Symbol.dispose]: dispose } as ContextManagementToken;
  }

  enable(): this {
    return this;
  }

  disable(): this {
    this.#storage.disable();
    return this;
  }

  #renew(context: Context): Context {
    if (!isContext(context)) return this.#base;
    return this.#staleGuard ? this.#staleGuard.renew(context) : context;
  }

  #bindFunction(context: Context, target: AnyFunction): AnyFunction {
    const storage = this.#storage;
    return withLength(target.length, (thisArg, args) =>
      storage.run(context, Reflect.apply, target, thisArg, args),
    );
  }
}

/** Express and others read a handler's arity. Redefining `length` is slow, so the usual ones are spelled out. */
function withLength(length: number, call: (thisArg: unknown, args: IArguments) => unknown): AnyFunction {
  switch (length) {
    case 1:
      return function (_first) {
        return call(this, arguments);
      };
    case 2:
      return function (_first, _second) {
        return call(this, arguments);
      };
    case 3:
      return function (_first, _second, _third) {
        return call(this, arguments);
      };
  }
  const bound: AnyFunction = function () {
    return call(this, arguments);
  };
  return length === 0 ? bound : Object.defineProperty(bound, 'length', { value: length });
}
