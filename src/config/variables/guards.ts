import { boolean, listOf, milliseconds, oneOf, text, variable } from './types.ts';

const GUARDS = ['stale_context', 'isolation', 'retention', 'abandoned', 'watchdog'] as const;
export type GuardName = (typeof GUARDS)[number];

export const guardVariables = {
  OTEL_NODE_CONTEXT_GRACE: variable(
    milliseconds(),
    30_000,
    "How long a finished request's context stays valid.",
  ),
  OTEL_NODE_SPAN_MAX_AGE: variable(milliseconds(1), 3_600_000, 'When an open span counts as abandoned.'),
  OTEL_NODE_CONTEXT_DEBUG: variable(boolean, false, 'Leak reports say where the leak began. Slow.'),
  OTEL_NODE_DISABLED_GUARDS: variable(
    listOf(oneOf(...GUARDS)),
    [],
    'Switches these [guards](context.md) off.',
  ),
  OTEL_NODE_HEAP_SNAPSHOT_DIR: variable(
    text,
    undefined,
    'Where the watchdog writes one heap snapshot when it warns.',
  ),
};
