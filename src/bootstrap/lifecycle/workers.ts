import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';

const require = createRequire(import.meta.url);
const threads = require('node:worker_threads') as typeof import('node:worker_threads');

const CHANNEL = '@org/otel lifecycle 1';
const SLOTS = 1024;
/** A worker that is blocked or busy cannot answer, and must not cost the whole timeout. */
const ANSWER_MS = 300;
const [NOT_OURS, RUNNING, FLUSHING, FLUSHED] = [0, 1, 2, 3];

export const isMainThread: boolean = threads.isMainThread;

/** The end of the process stops workers without their `exit` event, so the main thread asks them to flush first. */
export class WorkerFlush {
  /** Each worker's state, by thread id. */
  readonly #states = new Int32Array(new SharedArrayBuffer(SLOTS * 4));
  readonly #workers = new Set<Worker>();

  constructor() {
    threads.setEnvironmentData(CHANNEL, this.#states);
  }

  track(worker: Worker): void {
    for (const known of this.#workers) if (known.threadId < 0) this.#workers.delete(known);
    this.#workers.add(worker);
  }

  /** Runs `flushOwn` while the workers flush. Gives the number of those that did not finish. */
  flushAll(timeLeft: number, flushOwn: () => void): number {
    const states = this.#states;
    const slots = Array.from(this.#workers, ({ threadId }) => threadId % SLOTS).filter(
      (slot) => slot >= 0 && Atomics.load(states, slot) === RUNNING,
    );
    const start = performance.now();
    if (slots.length > 0) {
      const channel = new threads.BroadcastChannel(CHANNEL);
      channel.postMessage(timeLeft);
      channel.close();
    }
    flushOwn();
    const left = (limit: number): number => Math.max(0, start + limit - performance.now());
    for (const slot of slots) {
      Atomics.wait(states, slot, RUNNING, left(Math.min(ANSWER_MS, timeLeft)));
      Atomics.wait(states, slot, FLUSHING, left(timeLeft));
    }
    this.#workers.clear();
    return slots.filter((slot) => [RUNNING, FLUSHING].includes(Atomics.load(states, slot))).length;
  }
}

/** The workers' side. Gives the way to stop listening. */
export function flushWhenAsked(flush: (timeLeft: number) => void): () => void {
  const states = threads.getEnvironmentData(CHANNEL) as Int32Array | undefined;
  if (!states) return () => {};
  const slot = threads.threadId % SLOTS;
  const announce = (state: number): void => {
    Atomics.store(states, slot, state);
    Atomics.notify(states, slot);
  };
  const channel = new threads.BroadcastChannel(CHANNEL);
  channel.onmessage = (event) => {
    announce(FLUSHING);
    flush((event as { data: number }).data);
    announce(FLUSHED);
  };
  channel.unref();
  announce(RUNNING);
  return () => {
    channel.close();
    announce(NOT_OURS);
  };
}
