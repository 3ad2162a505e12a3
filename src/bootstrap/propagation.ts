import type { Context, TextMapPropagator } from '@opentelemetry/api';
import type { SpanProcessor } from '@opentelemetry/sdk-trace';
import type { LogRecord } from '../model/log.ts';

export interface Propagation {
  readonly propagator: TextMapPropagator;
  /** These two copy the allow-listed baggage; they are absent when there is no list. */
  readonly spanHooks?: Pick<SpanProcessor, 'onStart'>;
  readonly logHook?: (record: LogRecord, context: Context) => void;
  /** What is active outside any other context: the parent process's, or else the root. */
  readonly baseContext: Context;
  /** Starts passing the active context to child processes, if that is asked for. Returns the way to stop. */
  readonly instrumentChildProcesses?: () => () => void;
}
