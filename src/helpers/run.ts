import { context, SpanStatusCode, trace, type Context, type Span, type Tracer } from '@opentelemetry/api';

export const SCOPE_NAME = '@org/otel';

/** Called once, when the work is over; `errorType` is set if it failed. */
export type Finish = (errorType?: string) => void;

let provider: unknown;
let tracer: Tracer;

/** Follows the registered provider, which may come after this module or be replaced between tests. */
export function currentTracer(): Tracer {
  const registered = trace.getTracerProvider();
  if (registered !== provider) [provider, tracer] = [registered, registered.getTracer(SCOPE_NAME)];
  return tracer;
}

export function requireFunction(helper: string, value: unknown): void {
  if (typeof value !== 'function') {
    throw new TypeError(`${helper}: the last argument must be a function, not ${typeof value}`);
  }
}

/** Runs `work` in `active`, records its failure on `span`, and keeps synchronous code synchronous. */
export function runInSpan(
  span: Span,
  active: Context,
  work: (span: Span) => unknown,
  finish: Finish,
): unknown {
  let result: unknown;
  try {
    result = context.with(active, callOnce, undefined, work, span);
  } catch (error) {
    finish(recordFailure(span, error));
    throw error;
  }
  if (!(result instanceof Promise)) {
    finish();
    return result;
  }
  // The caller gets the derived promise, so a rejection that nobody handles is still reported.
  return result.then(
    (value: unknown) => {
      finish();
      return value;
    },
    (error: unknown) => {
      finish(recordFailure(span, error));
      throw error;
    },
  );
}

/** A query builder runs each time that its `then` is called, so it is called here, in context, and never again. */
export function callOnce<Argument>(work: (argument: Argument) => unknown, argument: Argument): unknown {
  const result = work(argument);
  if (!isThenable(result) || Object.getPrototypeOf(result) === Promise.prototype) return result;
  return new Promise((resolve, reject) => void result.then(resolve, reject));
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return false;
  try {
    return typeof (value as PromiseLike<unknown>).then === 'function';
  } catch {
    return false;
  }
}

/** Gives the `error.type`. Anything can be thrown, including values that throw when read. */
function recordFailure(span: Span, error: unknown): string {
  let type = '_OTHER';
  let message = '';
  try {
    const { name, message: text, stack } = Object(error) as Partial<Error>;
    if (typeof name === 'string') type = (name === 'Error' && (error as Error).constructor?.name) || name;
    message = typeof text === 'string' ? text : String(error);
    span.recordException(typeof name === 'string' ? { name: type, message, stack } : message);
  } catch {
    // The status below still marks the failure.
  }
  span.setAttribute('error.type', type);
  span.setStatus({ code: SpanStatusCode.ERROR, message });
  return type;
}
