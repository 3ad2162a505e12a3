import { messageOf } from '../../diagnostics/printable.ts';
import type { Reporter } from '../../diagnostics/reporter.ts';
import type { WorkerFlush } from './workers.ts';

/** The rest of the timeout is kept for the synchronous flush that follows. */
const ASYNC_SHARE = 0.5;

export interface EndCause {
  /** What was thrown, in a crash. */
  error?: unknown;
  /** What is left of the exit timeout, in milliseconds. */
  timeLeft: number;
}

export interface LifecycleOptions {
  exitTimeout: number;
  reporter: Reporter;
  /**
   * Flushes what needs the event loop. Whatever it waits for gives the app's unref'd timers time to fire, so
   * it is best kept to what `finishSync` cannot do.
   */
  flush(): Promise<void>;
  /** Ends open spans and sends everything, blocking. It may be called again. */
  finishSync(cause: EndCause): void;
  /** Whether a death by signal has to wait for `flush` too. Default: no. */
  needsEventLoop?(): boolean;
  /** Ends open spans ahead of such a `flush`, so that they reach the exporters which only it can wait for. */
  interrupt?(): void;
  /** The public `flush`, for a signal that the process lives through. It never rejects. */
  flushAndGoOn?(): Promise<void>;
}

/** Runs the flushes of one ending, which share the exit timeout. Nothing that they throw reaches the app. */
export class Ending {
  readonly #options: LifecycleOptions;
  readonly #workers: WorkerFlush | undefined;
  #spent = 0;
  #finishing = false;

  constructor(options: LifecycleOptions, workers: WorkerFlush | undefined) {
    this.#options = options;
    this.#workers = workers;
  }

  get #timeLeft(): number {
    return Math.max(0, this.#options.exitTimeout - this.#spent);
  }

  /** The process goes on after all. */
  cancel(): void {
    this.#spent = 0;
  }

  finish(cause: Partial<EndCause> = {}): void {
    if (this.#finishing) return;
    this.#finishing = true;
    const start = performance.now();
    const { timeLeft = this.#timeLeft } = cause;
    const finishOwn = (): void => this.#options.finishSync({ ...cause, timeLeft });
    try {
      if (this.#workers) this.#workers.flushAll(timeLeft, finishOwn);
      else finishOwn();
    } catch (error) {
      this.#complain(error);
    }
    this.#spent += performance.now() - start;
    this.#finishing = false;
  }

  /** Resolves to false if its time ran out. `isLast` means that no code of the app's is due to run after it. */
  async flush(isLast: boolean): Promise<boolean> {
    const start = performance.now();
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise<false>(
      (resolve) => (timer = setTimeout(resolve, this.#timeLeft * ASYNC_SHARE, false)),
    );
    const flushing = (async () => {
      if (isLast && this.#options.needsEventLoop?.()) this.#options.interrupt?.();
      await this.#options.flush();
    })().catch((error) => this.#complain(error));
    const inTime = await Promise.race([flushing.then(() => true), expiry]);
    clearTimeout(timer);
    this.#spent += performance.now() - start;
    return inTime;
  }

  #complain(error: unknown): void {
    this.#options.reporter.warn('exit flush', `The last flush failed: ${messageOf(error)}`);
  }
}
