import type { SpanOptions } from '@opentelemetry/api';
import { withSpan } from './with-span.ts';

type AnyFunction = (...parameters: never[]) => unknown;

/** Decorates a method, under standard decorators and under `experimentalDecorators`. */
export interface TracedDecorator {
  <Method extends AnyFunction>(method: Method, context: { kind: 'method'; name: string | symbol }): Method;
  <Method extends AnyFunction>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

/** Wraps a function so that each call runs in a span. */
export function traced<Wrapped extends AnyFunction>(name: string, work: Wrapped): Wrapped;
export function traced<Wrapped extends AnyFunction>(
  name: string,
  options: SpanOptions,
  work: Wrapped,
): Wrapped;
/** As a decorator. The span's name defaults to `Class.method`. */
export function traced(name?: string, options?: SpanOptions): TracedDecorator;
export function traced(name?: string, second?: SpanOptions | AnyFunction, third?: AnyFunction): unknown {
  if (name !== undefined && typeof name !== 'string') {
    throw new TypeError(
      'traced: give the name first, as in traced("name", fn), @traced("name") or @traced()',
    );
  }
  const options = typeof second === 'function' ? undefined : second;
  const work = typeof second === 'function' ? second : third;
  if (work) return wrap(work, options, () => name ?? work.name);

  return (target: unknown, key: string | symbol | DecoratorContext, descriptor?: PropertyDescriptor) => {
    const isStandard = typeof key === 'object';
    const method: unknown = isStandard ? key.kind === 'method' && target : descriptor?.value;
    const methodName = String(isStandard ? key.name : key);
    if (typeof method !== 'function') throw new TypeError(`@traced: ${methodName} is not a method`);
    const wrapped = wrap(method as AnyFunction, options, (self) => name ?? qualify(self, methodName));
    return isStandard ? wrapped : { ...descriptor, value: copyMetadata(method, wrapped) };
  };
}

function wrap(
  work: AnyFunction,
  options: SpanOptions | undefined,
  nameFor: (self: unknown) => string,
): AnyFunction {
  function wrapper(this: unknown, ...parameters: never[]): unknown {
    return withSpan(nameFor(this), options, () => work.apply(this, parameters));
  }
  // Express tells an error handler by its length.
  return Object.defineProperties(wrapper, { name: { value: work.name }, length: { value: work.length } });
}

function qualify(self: unknown, methodName: string): string {
  const owner = typeof self === 'function' ? self.name : (self as object | undefined)?.constructor?.name;
  return owner ? `${owner}.${methodName}` : methodName;
}

interface MetadataReflection {
  getOwnMetadataKeys(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

/** NestJS keeps a route on the method itself, through `reflect-metadata`. */
function copyMetadata(method: object, wrapper: AnyFunction): AnyFunction {
  const reflection = Reflect as unknown as MetadataReflection;
  if (typeof reflection.getOwnMetadataKeys !== 'function') return wrapper;
  for (const key of reflection.getOwnMetadataKeys(method)) {
    reflection.defineMetadata(key, reflection.getOwnMetadata(key, method), wrapper);
  }
  return wrapper;
}
