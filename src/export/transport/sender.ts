import { createRequire } from 'node:module';
import type { MessagePort, Worker } from 'node:worker_threads';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Reporter } from '../../diagnostics/reporter.ts';
import { inBackground } from '../background.ts';
import type { Connection, Outcome, Target } from './connection.ts';
import type { ThreadData, ThreadReply, ThreadRequest } from './thread-messages.ts';

const require = createRequire(import.meta.url);
const threads = (): typeof import('node:worker_threads') => require('node:worker_threads');

interface Thread {
  worker: Worker;
  port: MessagePort;
  replies: Int32Array;
  pending: Map<number, (outcome: Outcome) => void>;
}

/**
 * Sends on a thread of its own, started by the first request. There, no socket or timer can keep the process
 * alive, no instrumentation or mock of the app sees the traffic, and a request goes on while the app's thread
 * is blocked in its `exit` handler.
 */
export class Sender {
  readonly #reporter: Reporter;
  #thread: Thread | undefined;
  #threadsAllowed = true;
  #connections = 0;
  #lastId = 0;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  /** Whether requests need the app's event loop after all, as under a permission model that forbids threads. */
  get needsEventLoop(): boolean {
    return !this.#threadsAllowed || process.permission?.has('worker') === false;
  }

  connect(target: Target): Connection {
    const connection = ++this.#lastId;
    let direct: Connection | undefined;
    this.#connections++;
    return {
      send: (original, done) => {
        // The original stays behind for a retry or the spool, and may be released while this is being written.
        const body = Buffer.allocUnsafeSlow(original.length);
        body.set(original);
        const thread = this.#thread ?? this.#start();
        if (!thread) return inBackground(() => (direct ??= connectDirectly(target)).send(body, done));
        const id = ++this.#lastId;
        thread.pending.set(id, done);
        thread.port.postMessage({ type: 'send', connection, target, id, body } satisfies ThreadRequest, [
          body.buffer,
        ]);
      },
      close: () => {
        direct?.close();
        this.#thread?.port.postMessage({ type: 'close', connection } satisfies ThreadRequest);
        if (--this.#connections > 0) return;
        void this.#thread?.worker.terminate();
        this.#thread = undefined;
      },
    };
  }

  /** Takes in the replies that have come, without the event loop. Tells whether there were any. */
  poll(): boolean {
    const thread = this.#thread;
    if (!thread || thread.pending.size === 0) return false;
    let received = 0;
    for (let next; (next = threads().receiveMessageOnPort(thread.port)); received++) {
      settle(thread, next.message as ThreadReply);
    }
    return received > 0;
  }

  /** Blocks until a reply comes, or for `timeout` milliseconds. False if none can come while blocked. */
  wait(timeout: number): boolean {
    if (!this.#thread) return false;
    const { replies } = this.#thread;
    const seen = Atomics.load(replies, 0);
    if (this.poll()) return true;
    Atomics.wait(replies, 0, seen, timeout);
    this.poll();
    return true;
  }

  #start(): Thread | undefined {
    if (!this.#threadsAllowed) return undefined;
    try {
      return (this.#thread = inBackground(() => this.#spawn()));
    } catch (error) {
      this.#threadsAllowed = false;
      this.#reporter.warn(
        'export thread',
        `Cannot start the export thread (${messageOf(error)}). Telemetry is sent from the app's thread, and what is queued at process.exit() or a crash is lost. Under --permission, add --allow-worker.`,
      );
      return undefined;
    }
  }

  #spawn(): Thread {
    const { MessageChannel, Worker } = threads();
    const { port1: port, port2 } = new MessageChannel();
    const replies = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(new URL('./thread.lazy.ts', import.meta.url), {
      name: '@org/otel export',
      workerData: { port: port2, replies } satisfies ThreadData,
      transferList: [port2],
      // No preload runs there, ours included, and nothing that it prints reaches the app's output.
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: '' },
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 1 },
    });
    // The first output on a live stream would make it hold the process until the thread ends.
    worker.stdout.destroy();
    worker.stderr.destroy();
    const thread: Thread = { worker, port, replies, pending: new Map() };
    let detail = 'the export thread ended';
    worker.on('error', (error) => (detail = `the export thread failed: ${messageOf(error)}`));
    worker.on('exit', () => {
      if (this.#thread === thread) this.#thread = undefined;
      const outcome: Outcome = { cause: 'reset', detail, retryable: true };
      for (const id of thread.pending.keys()) settle(thread, { id, outcome });
    });
    port.on('message', (reply: ThreadReply) => settle(thread, reply)).unref();
    worker.unref();
    return thread;
  }
}

function settle({ pending }: Thread, { id, outcome }: ThreadReply): void {
  const done = pending.get(id);
  pending.delete(id);
  done?.(outcome);
}

function connectDirectly(target: Target): Connection {
  const direct = require('./direct-connection.lazy.ts') as typeof import('./direct-connection.lazy.ts');
  return direct.connectDirectly(target);
}
