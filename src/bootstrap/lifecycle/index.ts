import { executionAsyncId } from 'node:async_hooks';
import type { Worker } from 'node:worker_threads';
import { Ending, type LifecycleOptions } from './ending.ts';
import { patchMethod } from './patch.ts';
import { afterSignalExit, isSignalExitLoaded } from './signal-exit.ts';
import { IS_PROCESS_ONE, watchSignals } from './signals.ts';
import { flushWhenAsked, threads } from './worker-states.ts';
import { WorkerFlush } from './workers.ts';

export type { LifecycleOptions } from './ending.ts';

const REVIVED_AFTER_MS = 100;

/**
 * Flushes however the process ends, and gives the way to stop. It wraps `process.emit` in place of adding
 * listeners, so that it runs after all of the app's own and none of their counts change.
 */
export function installLifecycle(options: LifecycleOptions): () => void {
  const { isMainThread } = threads;
  const workers = isMainThread ? new WorkerFlush(options.exitTimeout, options.reporter) : undefined;
  const ending = new Ending(options, workers);
  let crash: { error?: unknown } = {};
  let hasFlushed = false;
  let isDying = false;
  let isInExitEvent = false;
  let hasFinished = false;

  function finish(): void {
    if (hasFinished) return;
    hasFinished = true;
    answering?.beginEnding();
    ending.finish(crash);
    answering?.stop();
  }

  /** Keeps every other `beforeExit` for our flush, so that the app gets as many as it would have got. */
  function onBeforeExit(emit: () => unknown): unknown {
    hasFlushed = !hasFlushed;
    if (!hasFlushed) return emit();
    ending.cancel();
    // This turn of the loop also lets in a signal that came while the app's last synchronous code ran.
    setImmediate(() => {});
    const isLast = process.listenerCount('beforeExit') + process.listenerCount('exit') === 0;
    // Node has an `exit` listener of its own in a worker.
    if (process.listenerCount('beforeExit') === 0) answering?.beginEnding();
    void ending.flush(isLast).then((inTime) => {
      // This fires only if an unref'd timer of the app's has brought the worker back to life.
      if (answering) setTimeout(answering.resume, REVIVED_AFTER_MS).unref();
      // The app had nothing left to do; only an exporter that hangs is holding the process.
      if (!inTime && process.listenerCount('beforeExit') === 0) process.exit();
    });
    return false;
  }

  function onExit(emit: () => unknown): unknown {
    isInExitEvent = true;
    try {
      return emit();
    } finally {
      finish();
      afterSignalExit(() => ending.finish(crash));
    }
  }

  function onUncaughtException(emit: () => unknown): unknown {
    let threw = true;
    try {
      const handled = emit();
      threw = false;
      if (handled) crash = {};
      return handled;
    } finally {
      // A handler that throws ends the process with no `exit` event.
      if (threw) finish();
    }
  }

  function onFatalSignal(die: () => void): void {
    if (isDying) return;
    isDying = true;
    ending.cancel();
    const letThrough = (): void => {
      die();
      isDying = false;
    };
    const end = (): void => (ending.finish(), letThrough());
    // The app goes on until a SIGKILL, so its open spans are left to end by themselves.
    if (IS_PROCESS_ONE && options.flushAndGoOn) void options.flushAndGoOn().then(letThrough);
    else if (options.needsEventLoop?.()) void ending.flush(true).then(end);
    else end();
  }

  const answering = isMainThread ? undefined : flushWhenAsked((timeLeft) => ending.finish({ timeLeft }));
  const undo = [
    patchMethod(process, 'emit', (emit, [event, detail]) => {
      // An app may emit these two itself, to run its clean-up, and then go on.
      if (event === 'exit' && (process as { _exiting?: boolean })._exiting) return onExit(emit);
      if (event === 'beforeExit' && executionAsyncId() === 0) return onBeforeExit(emit);
      if (event === 'uncaughtException') return onUncaughtException(emit);
      if (event === 'uncaughtExceptionMonitor' && !process.hasUncaughtExceptionCaptureCallback())
        crash = { error: detail };
      if (event === 'worker') workers?.track(detail as Worker);
      return emit();
    }),
    // An `exit` listener that calls process.exit() never returns.
    patchMethod(process, 'reallyExit', (exit) => (finish(), exit())),
  ];
  if (isMainThread) undo.push(watchSignals({ onFatalSignal, onSelfKill: () => ending.finish() }));
  if (isSignalExitLoaded()) {
    // Loaded before us, signal-exit puts back the `process.emit` that it saw then, which drops our wrapper.
    const backstop = (): void => (isInExitEvent ? undefined : finish());
    process.on('exit', backstop);
    undo.push(() => process.off('exit', backstop));
  }
  return () => {
    answering?.stop();
    workers?.stop();
    for (const step of undo.splice(0).reverse()) step();
  };
}
