import { AsyncResource } from 'node:async_hooks';
import { context, createContextKey, ROOT_CONTEXT } from '@opentelemetry/api';

const LONGEST_TIMER = 2 ** 31 - 1;
const SUPPRESSED = ROOT_CONTEXT.setValue(
  createContextKey('OpenTelemetry SDK Context Key SUPPRESS_TRACING'),
  true,
);

// Made at start-up, before there is any request whose stores it could hold.
const startUpScope = new AsyncResource('OrgOtelExport');

/** Runs outside every async context of the app, with tracing suppressed. */
export function inBackground<Result>(work: () => Result): Result {
  return startUpScope.runInAsyncScope(() => context.with(SUPPRESSED, work));
}

/** A timer that holds neither the process nor the caller's async context. */
export function backgroundTimer(work: () => void, delay: number): NodeJS.Timeout {
  return inBackground(() => setTimeout(work, Math.min(Math.max(1, Math.ceil(delay)), LONGEST_TIMER)).unref());
}

/** Keeps the process alive for a promise that the app is waiting on. */
export function keepAliveUntil<Result>(promise: Promise<Result>): Promise<Result> {
  const timer = backgroundTimer(() => {}, LONGEST_TIMER).ref();
  return promise.finally(() => clearTimeout(timer));
}
