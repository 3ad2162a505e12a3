import type { Context } from '@opentelemetry/api';
import type { EventEmitter } from 'node:events';
import { hiddenField } from './hidden-field.ts';

/** Runs `emit` for an emitter that is bound to a context. */
export type Dispatch = (context: Context, emit: Emit, emitter: EventEmitter, args: unknown[]) => boolean;
export type Emit = (this: EventEmitter, ...args: unknown[]) => boolean;

const binding = hiddenField<Context>();

/**
 * Binds by wrapping `emit`, and never a listener. So `on`, `once`, `off`, `listeners` and the `newListener`
 * event are Node's own, and a reused emitter follows its latest binding.
 */
export function bindEmitter(emitter: EventEmitter, context: Context, dispatch: Dispatch): void {
  if (!Object.isExtensible(emitter)) return;
  if (!binding.get(emitter)) {
    const own = Object.hasOwn(emitter, 'emit') ? (emitter.emit as Emit) : undefined;
    const emit: Emit = function (...args) {
      const original = own ?? (Object.getPrototypeOf(emitter) as { emit: Emit }).emit;
      return dispatch(binding.get(emitter)!, original, this, args);
    };
    Reflect.defineProperty(emitter, 'emit', { value: emit, writable: true, configurable: true });
  }
  binding.set(emitter, context);
}
