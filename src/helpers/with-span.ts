import { context, trace, type Span, type SpanOptions } from '@opentelemetry/api';
import { currentTracer, requireFunction, runInSpan } from './run.ts';

type Work<Result> = (span: Span) => Result;

/** Runs `work` in a new active span, which ends when the result settles and records a throw or rejection. */
export function withSpan<T>(name: string, work: Work<PromiseLike<T>>): Promise<T>;
export function withSpan<T>(name: string, work: Work<T>): T;
export function withSpan<T>(
  name: string,
  options: SpanOptions | undefined,
  work: Work<PromiseLike<T>>,
): Promise<T>;
export function withSpan<T>(name: string, options: SpanOptions | undefined, work: Work<T>): T;
export function withSpan(
  name: string,
  second: SpanOptions | Work<unknown> | undefined,
  third?: Work<unknown>,
): unknown {
  const options = typeof second === 'function' ? undefined : (second ?? undefined);
  const work = typeof second === 'function' ? second : third!;
  requireFunction('withSpan', work);
  const parent = context.active();
  const span = currentTracer().startSpan(name, options, parent);
  return runInSpan(span, trace.setSpan(parent, span), work, () => span.end());
}
