import type { Context } from '@opentelemetry/api';
import type { EventEmitter } from 'node:events';

/** Runs `emit` for an emitter that is bound to a context. */
export type Dispatch = (context: Context, emit: Emit, emitter: EventEmitter, args: unknown[]) => boolean;
export type Emit = (this: EventEmitter, ...args: unknown[]) => boolean;

/** Returning another object from a constructor lets a subclass put private fields on it. */
class Stamp {
  constructor(target: object) {
    return target;
  }
}

/** An emitter's context, in a field that no inspection, copy or comparison of the emitter can see. */
class Binding extends Stamp {
  #context: Context | undefined;

  static get(target: object): Context | undefined {
    return #context in target ? target.#context : undefined;
  }

  static set(target: object, context: Context): void {
    (#context in target ? target : new Binding(target)).#context = context;
  }
}

/**
 * Binds by wrapping `emit`, and never a listener. So `on`, `once`, `off`, `listeners` and the `newListener`
 * event are Node's own, and a reused emitter follows its latest binding.
 */
export function bindEmitter(emitter: EventEmitter, context: Context, dispatch: Dispatch): void {
  if (!Object.isExtensible(emitter)) return;
  if (!Binding.get(emitter)) {
    const own = Object.hasOwn(emitter, 'emit') ? (emitter.emit as Emit) : undefined;
    const emit: Emit = function (...args) {
      const original = own ?? (Object.getPrototypeOf(emitter) as { emit: Emit }).emit;
      return dispatch(Binding.get(emitter)!, original, this, args);
    };
    Reflect.defineProperty(emitter, 'emit', { value: emit, writable: true, configurable: true });
  }
  Binding.set(emitter, context);
}
