import type { Delivery } from '../bootstrap/delivery.ts';
import { installLifecycle } from '../bootstrap/lifecycle/index.ts';
import type { Propagation } from '../bootstrap/propagation.ts';
import { runningSdk, setRunningSdk } from '../bootstrap/shared-state.ts';
import { statsOf } from '../bootstrap/stats.ts';
import type { Config } from '../config/index.ts';
import type { Guards } from '../context/guards.ts';
import { lifeIn } from '../context/span-life.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Pipeline } from '../pipeline/index.ts';
import type { ProcessorParts } from './processors.ts';
import type { RuledReaders } from './readers.ts';
import type { LearnedResource } from './resource.ts';

export interface RunParts {
  readonly config: Config;
  readonly diagnostics: Diagnostics;
  readonly delivery: Delivery;
  /** That of `delivery`, behind the wait for the resource. */
  readonly pipeline: Pipeline;
  readonly resource: LearnedResource;
  readonly readers: RuledReaders;
  readonly guards: Guards;
  readonly carrying: Propagation;
}

/** Connects `NodeSDK`'s shutdown, the public `flush()` and `stats()`, and the end of the process. */
export function run(parts: RunParts): Pick<ProcessorParts, 'forceFlush' | 'shutdown'> {
  const { config, delivery, pipeline, resource, readers, guards } = parts;
  const { reporter, ledger } = parts.diagnostics;
  const fail = (error: unknown): void => reporter.warn('flush', `Flushing failed: ${messageOf(error)}`);
  let closing: Promise<void> | undefined;

  async function gather(): Promise<void> {
    await readers.flush().catch(fail);
    resource.stopWaitingForRecords();
    await resource.pending;
  }
  const gatherAll = (): Promise<void> => gather().then(pipeline.drain);
  async function close(): Promise<void> {
    guards.openSpans.interrupt();
    // NodeSDK shuts its providers down in one go, and so by now the readers are making their last collection.
    await Promise.resolve();
    await gatherAll();
    guards.stop();
    stopChildCarrier?.();
    await delivery.shutdown();
    stopLifecycle();
  }
  const forceFlush = (): Promise<void> =>
    closing ?? gather().then(pipeline.flush).then(delivery.flush).catch(fail);
  const shutdown = (): Promise<void> => (closing ??= close().catch(fail));

  const stopChildCarrier = parts.carrying.instrumentChildProcesses?.();
  const stopLifecycle = installLifecycle({
    exitTimeout: config.values.OTEL_NODE_EXIT_TIMEOUT,
    reporter,
    needsEventLoop: () => readers.readers.length > 0 || delivery.needsEventLoop(),
    interrupt: () => guards.openSpans.interrupt(),
    flushAndGoOn: forceFlush,
    flush: () => closing ?? gatherAll().then(delivery.flushOnEventLoop),
    finishSync(cause) {
      guards.openSpans.interrupt(
        'error' in cause ? { error: cause.error, within: lifeIn(guards.manager.active()) } : undefined,
      );
      pipeline.drain();
      delivery.flushSync(cause.timeLeft);
    },
  });
  if (!runningSdk())
    setRunningSdk({
      flush: forceFlush,
      shutdown,
      stats: () => statsOf(ledger, guards.stats),
      warn: (key, message) => reporter.warn(key, message),
    });
  return { forceFlush, shutdown };
}
