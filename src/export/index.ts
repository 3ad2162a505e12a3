import { createRequire } from 'node:module';
import type { BatchSettings, ExporterSettings } from '../config/exporter-settings.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Destination } from '../model/destination.ts';
import type { RecordOf, Signal } from '../model/signal.ts';
import { lastFlush } from './last-flush.ts';
import { BackOff } from './queue/back-off.ts';
import { EncodingQueue } from './queue/encoding-queue.ts';
import { resolveLimits } from './queue/limits.ts';
import type { ManagedDestination } from './queue/managed-destination.ts';
import { Progress } from './queue/progress.ts';
import type { WrappedExporterParts } from './queue/wrapped-exporter.lazy.ts';
import type { UpstreamExporterOf } from './readable/index.ts';
import { localEndpoint } from './report/endpoint.ts';
import { ExportLog } from './report/export-log.ts';
import { routeFor, type QueuedSettings } from './route.ts';
import type { Spool, SpoolFolder } from './spool/spool.lazy.ts';
import type { Target } from './transport/connection.ts';
import { Sender } from './transport/sender.ts';

const require = createRequire(import.meta.url);
/** The Collector's batch size, though our own batches usually fill by bytes first; and upstream's. */
const BATCH_ITEMS = { own: 8192, wrapped: 512 };

export interface ExportersOptions {
  diagnostics: Diagnostics;
  spoolDir?: string | undefined;
  exitTimeout: number;
  /** Collects metrics and hands them to the pipeline, so that a Prometheus scrape is current. */
  collectMetrics?: () => Promise<void>;
}

export function createExporters(options: ExportersOptions): Exporters {
  return new Exporters(options);
}

/** Makes destinations, and sees them all through the last flush. */
export class Exporters {
  readonly #options: ExportersOptions;
  readonly #log: ExportLog;
  readonly #sender: Sender;
  readonly #queues = new Set<ManagedDestination<never>>();
  readonly #wrapped = new Set<ManagedDestination<never>>();
  #spoolFolder: SpoolFolder | undefined;
  /** Set once the process is past its `exit` event's start, after which no timer fires. */
  #finalDeadline: number | undefined;
  #flushing = false;

  constructor(options: ExportersOptions) {
    this.#options = options;
    this.#log = new ExportLog(options.diagnostics.reporter);
    this.#sender = new Sender(options.diagnostics.reporter);
  }

  open<S extends Signal>(signal: S, settings: ExporterSettings): Destination<RecordOf[S]> {
    const { diagnostics, collectMetrics } = this.#options;
    if (settings.type === 'console') {
      const { openConsole } = require('./local/console.lazy.ts') as typeof import('./local/console.lazy.ts');
      return openConsole(signal, diagnostics);
    }
    if (settings.type === 'debug') {
      const { openDebug } = require('./local/debug.lazy.ts') as typeof import('./local/debug.lazy.ts');
      return openDebug(signal, settings, diagnostics);
    }
    if (settings.type === 'prometheus') {
      const { openPrometheus } =
        require('./local/prometheus.lazy.ts') as typeof import('./local/prometheus.lazy.ts');
      return openPrometheus(settings, diagnostics, collectMetrics) as Destination<RecordOf[S]>;
    }
    return this.#openQueue(signal, settings);
  }

  wrap<S extends Signal>(
    signal: S,
    exporter: UpstreamExporterOf[S],
    batch: BatchSettings,
  ): Destination<RecordOf[S]> {
    const { WrappedExporter } =
      require('./queue/wrapped-exporter.lazy.ts') as typeof import('./queue/wrapped-exporter.lazy.ts');
    const className = exporter.constructor?.name;
    const destination = new WrappedExporter({
      signal,
      exporter: exporter as WrappedExporterParts<S>['exporter'],
      endpoint: localEndpoint(
        signal,
        className && className !== 'Object' ? className : 'the exporter given to start()',
      ),
      account: this.#options.diagnostics.ledger[signal],
      log: this.#log,
      limits: resolveLimits(signal, batch, BATCH_ITEMS.wrapped),
      afterConsume: this.#afterConsume,
    });
    this.#wrapped.add(destination);
    return destination;
  }

  /** Whether any destination is beyond the reach of `flushSync`. */
  needsEventLoop(): boolean {
    return this.#wrapped.size > 0 || this.#sender.needsEventLoop;
  }

  /** Flushes only those, which leaves a process that has none free to end without another turn of its loop. */
  async flushOnEventLoop(): Promise<void> {
    const destinations = [...this.#wrapped, ...(this.#sender.needsEventLoop ? this.#queues : [])];
    await Promise.all(destinations.map((destination) => destination.flush()));
  }

  /** The last flush. Blocks for at most `timeLeft` milliseconds, and not at all if nothing is pending. */
  flushSync(timeLeft: number = this.#options.exitTimeout): void {
    if (this.#flushing) return;
    const deadline = Math.min(performance.now() + timeLeft, this.#finalDeadline ?? Infinity);
    if ((process as { _exiting?: boolean })._exiting) this.#finalDeadline = deadline;
    this.#flushing = true;
    try {
      this.#log.summarise(
        () => lastFlush([...this.#queues, ...this.#wrapped], this.#sender, deadline),
        () => !this.#sender.needsEventLoop,
      );
    } finally {
      this.#flushing = false;
    }
  }

  /** signal-exit's callbacks, for one, run after every `exit` listener and so after the last flush. */
  readonly #afterConsume = (): void => {
    if (this.#finalDeadline !== undefined) this.flushSync();
  };

  #openQueue<S extends Signal>(signal: S, settings: QueuedSettings): Destination<RecordOf[S]> {
    const route = routeFor(signal, settings, this.#sender);
    const queue: EncodingQueue<RecordOf[S]> = new EncodingQueue({
      ...route,
      account: this.#options.diagnostics.ledger[signal],
      log: this.#log,
      limits: resolveLimits(signal, settings.batch, BATCH_ITEMS.own),
      backOff: new BackOff(settings.type === 'otlp' ? settings.retry : undefined),
      progress: new Progress(),
      spool: this.#spoolFor(route.endpoint.target),
      exitTimeout: this.#options.exitTimeout,
      poll: () => this.#sender.poll(),
      afterConsume: this.#afterConsume,
      onClosed: () => this.#queues.delete(queue),
    });
    this.#queues.add(queue);
    return queue;
  }

  #spoolFor(target: Target | undefined): Spool | undefined {
    const { spoolDir, diagnostics } = this.#options;
    if (!spoolDir || !target) return undefined;
    const spooling = require('./spool/spool.lazy.ts') as typeof import('./spool/spool.lazy.ts');
    this.#spoolFolder ??= new spooling.SpoolFolder(spoolDir, diagnostics.reporter);
    return new spooling.Spool(this.#spoolFolder, target, diagnostics.ledger[target.signal]);
  }
}
