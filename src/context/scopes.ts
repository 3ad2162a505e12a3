import { context, ROOT_CONTEXT, type Context } from '@opentelemetry/api';
import { SPAN_KEY, STALE_KEY, VALID_UNTIL_KEY } from './keys.ts';

/** Runs `fn`, and all that it starts, outside any trace and without baggage. */
export function detached<T>(fn: () => T): T {
  return context.with(ROOT_CONTEXT, fn);
}

/** Runs `fn`, and all that it starts, in the current trace for as long as it takes. */
export function keepContext<T>(fn: () => T): T {
  const active = context.active();
  const stale = active.getValue(SPAN_KEY) ? undefined : (active.getValue(STALE_KEY) as Context | undefined);
  return context.with((stale ?? active).setValue(VALID_UNTIL_KEY, Infinity), fn);
}
