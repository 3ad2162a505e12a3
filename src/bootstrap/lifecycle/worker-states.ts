import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
export const threads = require('node:worker_threads') as typeof import('node:worker_threads');

const KEY = '@org/otel lifecycle 2';
const SLOTS = 1024;

/** `ASKED_LAST` tells a worker that it is being terminated, and so must run no more of the app's code. */
export const [NOT_OURS, RUNNING, ASKED, ASKED_LAST, FLUSHING] = [0, 1, 2, 3, 4];

/** Memory that all threads share: each worker's state, and how long it may take to flush. */
export function createWorkerStates(): Int32Array {
  const states = new Int32Array(new SharedArrayBuffer(SLOTS * 2 * 4));
  threads.setEnvironmentData(KEY, states);
  return states;
}

export function slotOf(threadId: number): number {
  return (threadId % SLOTS) * 2;
}

/** False if no SDK of ours is waiting there. */
export function ask(states: Int32Array, slot: number, request: number, timeLeft: number): boolean {
  Atomics.store(states, slot + 1, Math.min(timeLeft, 2 ** 31 - 1));
  if (Atomics.compareExchange(states, slot, RUNNING, request) !== RUNNING) return false;
  Atomics.notify(states, slot);
  return true;
}

export interface Answering {
  /** The worker is ending by itself, which the main thread then waits for. */
  beginEnding(): void;
  /** It goes on after all. */
  resume(): void;
  stop(): void;
}

/** The workers' side. */
export function flushWhenAsked(flush: (timeLeft: number) => void): Answering | undefined {
  const states = threads.getEnvironmentData(KEY) as Int32Array | undefined;
  if (!states) return undefined;
  const slot = slotOf(threads.threadId);
  let isListening = false;
  const announce = (state: number): void => {
    Atomics.store(states, slot, state);
    Atomics.notify(states, slot);
  };
  const listen = (): void => {
    if (isListening) return;
    isListening = true;
    // This wait does not keep the worker alive.
    void Promise.resolve(Atomics.waitAsync(states, slot, RUNNING).value).then(answer);
  };
  const answer = (): void => {
    isListening = false;
    const request = Atomics.load(states, slot);
    if (request === RUNNING) return listen();
    if (request !== ASKED && request !== ASKED_LAST) return;
    announce(FLUSHING);
    flush(Atomics.load(states, slot + 1));
    if (request === ASKED) return resume();
    announce(NOT_OURS);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  };
  const resume = (): void => {
    if (Atomics.load(states, slot) !== FLUSHING) return;
    announce(RUNNING);
    listen();
  };
  announce(RUNNING);
  listen();
  return { beginEnding: () => announce(FLUSHING), resume, stop: () => announce(NOT_OURS) };
}
