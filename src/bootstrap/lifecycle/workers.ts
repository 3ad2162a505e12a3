import type { Worker } from 'node:worker_threads';
import type { Reporter } from '../../diagnostics/reporter.ts';
import { patchMethod } from './patch.ts';
import {
  ask,
  ASKED,
  ASKED_LAST,
  createWorkerStates,
  FLUSHING,
  NOT_OURS,
  RUNNING,
  slotOf,
  threads,
} from './worker-states.ts';

/** A worker that is blocked or busy cannot answer, and must not cost the whole timeout. */
const ANSWER_MS = 300;
/** A worker that has just posted its result needs a moment to get back to its event loop. */
const SETTLE_MS = 5;

/** The end of the process and `terminate()` stop a worker without its `exit` event, so it is asked to flush first. */
export class WorkerFlush {
  readonly #states = createWorkerStates();
  readonly #workers = new Set<Worker>();
  readonly #terminating = new WeakMap<Worker, Promise<void>>();
  readonly #exitTimeout: number;
  readonly #reporter: Reporter;
  #unpatch: (() => void) | undefined;

  constructor(exitTimeout: number, reporter: Reporter) {
    this.#exitTimeout = exitTimeout;
    this.#reporter = reporter;
  }

  track(worker: Worker): void {
    for (const known of this.#workers) if (known.threadId < 0) this.#workers.delete(known);
    this.#workers.add(worker);
    this.#unpatch ??= patchMethod(threads.Worker.prototype, 'terminate', (terminate, _, self) => {
      const flushed = this.#terminating.get(self as Worker) ?? this.#flushForTermination(self as Worker);
      return flushed ? flushed.then(terminate) : terminate();
    });
  }

  stop(): void {
    this.#unpatch?.();
  }

  /** Runs `flushOwn` while the workers flush. */
  flushAll(timeLeft: number, flushOwn: () => void): void {
    const states = this.#states;
    const start = performance.now();
    const slots = [...this.#workers]
      .filter(({ threadId }) => threadId >= 0)
      .map(({ threadId }) => slotOf(threadId))
      .filter((slot) => ask(states, slot, ASKED, timeLeft) || Atomics.load(states, slot) === FLUSHING);
    flushOwn();
    const left = (limit: number): number => Math.max(0, start + limit - performance.now());
    for (const slot of slots) {
      Atomics.wait(states, slot, ASKED, left(Math.min(ANSWER_MS, timeLeft)));
      while (Atomics.wait(states, slot, FLUSHING, left(timeLeft)) === 'ok');
    }
    this.#workers.clear();
    const unfinished = slots.filter((slot) => [ASKED, FLUSHING].includes(Atomics.load(states, slot))).length;
    if (unfinished > 0)
      this.#warn(`${unfinished} worker thread(s) were blocked or busy when the process ended`);
  }

  /**
   * Blocks until the worker has left the app's code for good, so that the app sees it stop within the call as
   * it would without us. Gives nothing if the worker is to be terminated at once.
   */
  #flushForTermination(worker: Worker): Promise<void> | undefined {
    if (!this.#workers.has(worker) || worker.threadId < 0) return undefined;
    const states = this.#states;
    const slot = slotOf(worker.threadId);
    if (this.#becomesIdle(worker, slot) && ask(states, slot, ASKED_LAST, this.#exitTimeout))
      Atomics.wait(states, slot, ASKED_LAST, Math.min(ANSWER_MS, this.#exitTimeout));
    const state = Atomics.load(states, slot);
    if (state !== FLUSHING) {
      Atomics.store(states, slot, NOT_OURS);
      if (state !== NOT_OURS) this.#warn('A worker thread was blocked or busy when it was terminated');
      return undefined;
    }
    // As `terminate()` does, so that its promise settles.
    worker.ref();
    const flushed = this.#untilFlushed(slot);
    this.#terminating.set(worker, flushed);
    return flushed;
  }

  async #untilFlushed(slot: number): Promise<void> {
    const states = this.#states;
    const deadline = performance.now() + this.#exitTimeout + ANSWER_MS;
    while (Atomics.load(states, slot) === FLUSHING && performance.now() < deadline)
      await Atomics.waitAsync(states, slot, FLUSHING, deadline - performance.now()).value;
    if (Atomics.exchange(states, slot, NOT_OURS) !== NOT_OURS)
      this.#warn('A worker thread did not finish its flush when it was terminated');
  }

  /** A thread's idle time grows only while it waits in its event loop. */
  #becomesIdle(worker: Worker, slot: number): boolean {
    const idleTime = (): number => worker.performance.eventLoopUtilization().idle;
    const before = idleTime();
    for (const end = performance.now() + SETTLE_MS; idleTime() === before;) {
      if (performance.now() >= end || Atomics.load(this.#states, slot) !== RUNNING) return false;
      Atomics.wait(this.#states, slot, RUNNING, 1);
    }
    return true;
  }

  #warn(what: string): void {
    this.#reporter.warn(
      what,
      `${what}, so any telemetry still queued there is lost. Await flush() in a worker when its task is done.`,
    );
  }
}
