import type { Context } from '@opentelemetry/api';
import type { Span } from '@opentelemetry/sdk-trace';
import { messageOf } from '../diagnostics/printable.ts';
import type { SpanHook, TracingSettings } from './settings.ts';

/** A hook may be the user's processor, whose failure must reach neither the app nor the next hook. */
export function callHooks(
  { hooks, reporter }: Pick<TracingSettings, 'hooks' | 'reporter'>,
  method: keyof SpanHook,
  span: Span,
  parentContext?: Context,
): void {
  for (const hook of hooks) {
    try {
      hook[method]?.(span, parentContext!);
    } catch (error) {
      reporter.warn(`span-processor ${method}`, `A span processor's ${method} threw: ${messageOf(error)}`);
    }
  }
}
