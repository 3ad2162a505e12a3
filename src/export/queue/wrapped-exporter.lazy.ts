import type { ExportResult } from '@opentelemetry/core';
import type { Account } from '../../diagnostics/ledger.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { countItems, type RecordOf, type Signal } from '../../model/signal.ts';
import { backgroundTimer, inBackground, keepAliveUntil } from '../background.ts';
import { toPayloads, type PayloadOf } from '../readable/index.ts';
import type { Endpoint } from '../report/endpoint.ts';
import type { ExportLog } from '../report/export-log.ts';
import { describeFullQueue, type Limits } from './limits.ts';
import type { ManagedDestination } from './managed-destination.ts';
import { Progress } from './progress.ts';
import { recordSizer } from './record-size.ts';

const EXPORT_TIMEOUT_MS = 30_000;
const SAME_COLLECTION_MS = 2000;

export interface WrappedExporterParts<S extends Signal> {
  signal: S;
  exporter: {
    export(payload: PayloadOf[S], done: (result: ExportResult) => void): void;
    forceFlush?(): Promise<void>;
    shutdown(): Promise<void>;
  };
  endpoint: Endpoint;
  account: Account;
  log: ExportLog;
  limits: Limits;
  afterConsume(): void;
}

interface Batch<Item> {
  number: number;
  records: Item[];
  items: number;
  bytes: number;
}

/** Batches for one of upstream's exporters, which gets one call at a time and does its own retrying. */
export class WrappedExporter<S extends Signal> implements ManagedDestination<RecordOf[S]> {
  readonly #parts: WrappedExporterParts<S>;
  readonly #progress = new Progress();
  readonly #sizeOf: (record: RecordOf[S]) => number;
  readonly #waiting: Batch<RecordOf[S]>[] = [];
  readonly #inFlight = new Map<Batch<RecordOf[S]>, NodeJS.Timeout>();
  #open: Batch<RecordOf[S]> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #items = 0;
  #bytes = 0;
  #deliveredAt = -Infinity;
  #pumping = false;
  #shutdown: Promise<void> | undefined;

  constructor(parts: WrappedExporterParts<S>) {
    this.#parts = parts;
    this.#sizeOf = recordSizer(parts.signal);
    parts.account.addHolder(() => this.#items);
  }

  consume(records: readonly RecordOf[S][]): void {
    for (const record of records) this.#take(record);
    if (this.#parts.signal === 'metrics') this.#seal();
    this.#parts.afterConsume();
  }

  hasRoom(): boolean {
    const { maxQueueBytes, maxQueueItems } = this.#parts.limits;
    return this.#bytes < maxQueueBytes / 2 && this.#items < maxQueueItems / 2;
  }

  checkpoint(): Promise<boolean> {
    return this.#progress.checkpoint();
  }

  async flush(): Promise<void> {
    this.#seal();
    await keepAliveUntil(this.#progress.flushed());
    await this.#call('forceFlush');
  }

  shutdown(): Promise<void> {
    return (this.#shutdown ??= this.flush().then(() => this.#call('shutdown')));
  }

  /** With no event loop left to wait on, every batch is handed over at once. */
  hurry(): void {
    this.#seal();
    for (const batch of this.#waiting.splice(0)) this.#export(batch);
  }

  advance(): undefined {
    return undefined;
  }

  giveUp(): void {
    const { signal, log, endpoint } = this.#parts;
    const count = [...this.#inFlight.keys()].reduce((total, batch) => total + batch.items, 0);
    for (const batch of this.#inFlight.keys()) this.#settle(batch, 'exit');
    // The last collection of metrics follows the flush before it by a moment, and holds little that is new.
    const repeatsFlush = signal === 'metrics' && performance.now() - this.#deliveredAt < SAME_COLLECTION_MS;
    if (count === 0 || repeatsFlush) return;
    log.lost(
      endpoint,
      count,
      'exit',
      'it had not answered when the process ended. Await flush() before exiting',
    );
  }

  #take(record: RecordOf[S]): void {
    const { signal, limits, endpoint } = this.#parts;
    const items = countItems(signal, [record]);
    if (this.#shutdown) return this.#refuse(items, 'shutdown', 'the exporter has been shut down');
    let bytes: number;
    try {
      bytes = this.#sizeOf(record);
    } catch (error) {
      return this.#refuse(items, 'malformed', `it cannot be encoded (${messageOf(error)})`);
    }
    if (this.#items + items > limits.maxQueueItems || this.#bytes + bytes > limits.maxQueueBytes) {
      return this.#refuse(items, 'queue_full', describeFullQueue(endpoint.signal, limits, this.#items));
    }
    if (!this.#open) {
      this.#open = { number: this.#progress.begin(), records: [], items: 0, bytes: 0 };
      this.#timer = backgroundTimer(() => this.#seal(), limits.delay);
    }
    this.#open.records.push(record);
    this.#open.items += items;
    this.#open.bytes += bytes;
    this.#items += items;
    this.#bytes += bytes;
    if (signal !== 'metrics' && this.#open.items >= limits.maxBatchItems) this.#seal();
  }

  #refuse(items: number, cause: string, reason: string): void {
    this.#parts.account.lose(cause, items);
    if (cause !== 'malformed') this.#progress.noteLoss();
    this.#parts.log.lost(this.#parts.endpoint, items, cause, reason);
  }

  #seal(): void {
    clearTimeout(this.#timer);
    if (this.#open) this.#waiting.push(this.#open);
    this.#open = undefined;
    this.#pump();
  }

  #pump(): void {
    if (this.#pumping) return;
    this.#pumping = true;
    while (this.#inFlight.size === 0 && this.#waiting.length > 0) this.#export(this.#waiting.shift()!);
    this.#pumping = false;
  }

  #export(batch: Batch<RecordOf[S]>): void {
    const { signal, exporter, log, endpoint } = this.#parts;
    const fail = (error: unknown, cause: string = 'exporter_failed'): void => {
      if (this.#settle(batch, cause))
        log.lost(endpoint, batch.items, cause, `it failed (${messageOf(error)})`);
    };
    const expire = (): void => fail(`no answer in ${EXPORT_TIMEOUT_MS} ms`, 'timeout');
    this.#inFlight.set(batch, backgroundTimer(expire, EXPORT_TIMEOUT_MS));
    try {
      const payloads = toPayloads[signal](batch.records);
      let unanswered = payloads.length;
      const done = (result: ExportResult | undefined): void => {
        if (result?.code !== 0) fail(result?.error ?? 'it gave no reason');
        else if (--unanswered === 0) this.#settle(batch);
      };
      if (unanswered === 0) fail('it has no form for these metrics');
      // An `async export` may reject, though the interface has it return nothing.
      for (const payload of payloads)
        Promise.resolve(inBackground(() => exporter.export(payload, done))).catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  /** False if it was settled before. */
  #settle(batch: Batch<RecordOf[S]>, lossCause?: string): boolean {
    clearTimeout(this.#inFlight.get(batch));
    if (!this.#inFlight.delete(batch)) return false;
    this.#items -= batch.items;
    this.#bytes -= batch.bytes;
    if (lossCause) {
      this.#parts.account.lose(lossCause, batch.items);
    } else {
      this.#parts.account.delivered += batch.items;
      this.#deliveredAt = performance.now();
    }
    this.#progress.settle(batch.number, !lossCause);
    this.#pump();
    return true;
  }

  async #call(method: 'forceFlush' | 'shutdown'): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      const expiry = new Promise<never>((_, reject) => {
        timer = backgroundTimer(
          () => reject(new Error(`no answer in ${EXPORT_TIMEOUT_MS} ms`)),
          EXPORT_TIMEOUT_MS,
        );
      });
      await keepAliveUntil(Promise.race([inBackground(() => this.#parts.exporter[method]?.()), expiry]));
    } catch (error) {
      this.#parts.log.note(this.#parts.endpoint, `failed in ${method}()`, messageOf(error));
    } finally {
      clearTimeout(timer);
    }
  }
}
