import { messageOf } from '../../diagnostics/printable.ts';
import type { MetricData, MetricRecord } from '../../model/metric.ts';
import type { Origin } from '../../model/origin.ts';
import { backgroundTimer, keepAliveUntil } from '../background.ts';
import type { Format } from '../encoding/format.ts';
import { RequestBuilder } from '../encoding/request-builder.ts';
import { Dispatcher, type DispatcherParts } from './dispatcher.ts';
import { describeFullQueue, type Limits } from './limits.ts';
import type { ManagedDestination } from './managed-destination.ts';

export interface EncodingQueueParts<Item> extends DispatcherParts {
  format: Format<Item>;
  limits: Limits;
  /** How long a shutdown goes on retrying. */
  exitTimeout: number;
  /** Takes in the answers that have come, so that the queue drains even during one long synchronous loop. */
  poll(): void;
  afterConsume(): void;
  onClosed(): void;
}

/** Encodes each record as it comes, and cuts the bytes into requests. Only bytes are held. */
export class EncodingQueue<Item extends Origin> implements ManagedDestination<Item> {
  readonly #parts: EncodingQueueParts<Item>;
  readonly #limits: Limits;
  readonly #builder: RequestBuilder<Item>;
  readonly #dispatcher: Dispatcher;
  readonly #isMetrics: boolean;
  readonly #stopHolding: () => void;
  /** The number of the batch being filled, or 0 for none. */
  #number = 0;
  #items = 0;
  /** Until the queue shrinks from this size, records are refused without the cost of encoding them. */
  #fullAtBytes = -1;
  #timer: NodeJS.Timeout | undefined;
  #shutdown: Promise<void> | undefined;

  constructor(parts: EncodingQueueParts<Item>) {
    this.#parts = parts;
    this.#limits = parts.limits;
    this.#builder = new RequestBuilder(parts.format);
    this.#dispatcher = new Dispatcher(parts);
    this.#isMetrics = parts.endpoint.signal === 'metrics';
    this.#stopHolding = parts.account.addHolder(() => this.#heldItems);
  }

  get #heldItems(): number {
    return this.#items + this.#dispatcher.items;
  }

  consume(records: readonly Item[]): void {
    for (let index = 0; index < records.length; index++) this.#take(records[index]!);
    if (this.#isMetrics && this.#limits.delay === 0) this.#seal();
    this.#parts.afterConsume();
  }

  hasRoom(): boolean {
    const { maxQueueBytes, maxQueueItems } = this.#limits;
    return this.#dispatcher.bytes < maxQueueBytes / 2 && this.#heldItems < maxQueueItems / 2;
  }

  checkpoint(): Promise<boolean> {
    return this.#parts.progress.checkpoint();
  }

  flush(): Promise<void> {
    if (this.#heldItems === 0 && this.#number === 0) return Promise.resolve();
    const flushed = keepAliveUntil(this.#parts.progress.flushed());
    this.#parts.backOff.skip();
    this.#seal();
    this.#dispatcher.pump();
    return flushed;
  }

  shutdown(): Promise<void> {
    if (this.#shutdown) return this.#shutdown;
    const flushed = keepAliveUntil(this.#parts.progress.flushed());
    this.hurry(performance.now() + this.#parts.exitTimeout);
    return (this.#shutdown = flushed.then(() => {
      this.#dispatcher.giveUp('shutdown');
      this.#dispatcher.close();
      this.#stopHolding();
      this.#parts.onClosed();
    }));
  }

  hurry(deadline: number): void {
    this.#parts.backOff.skip();
    this.#dispatcher.hurry(deadline);
    this.#seal();
    this.#dispatcher.pump();
  }

  advance(): number | undefined {
    this.#dispatcher.pump();
    return this.#dispatcher.nextStep;
  }

  giveUp(): void {
    this.#dispatcher.giveUp('exit');
  }

  #take(record: Item): void {
    let items = 1;
    try {
      if (this.#isMetrics) items = (record as Origin as MetricRecord).data.points.length;
      if (this.#shutdown) this.#refuse(items, 'shutdown', 'the exporter has been shut down');
      else if (!this.#add(record, items, this.#limits.maxBatchBytes)) this.#takeSlowly(record, items);
    } catch (error) {
      this.#lose(items, 'malformed', `it cannot be encoded (${messageOf(error)})`);
    }
  }

  #add(record: Item, items: number, batchBytes: number): boolean {
    const limits = this.#limits;
    if (this.#heldItems + items > limits.maxQueueItems || this.#dispatcher.bytes === this.#fullAtBytes)
      return false;
    if (!this.#builder.add(record, Math.min(batchBytes, limits.maxQueueBytes - this.#dispatcher.bytes)))
      return false;
    if (this.#number === 0) {
      this.#number = this.#parts.progress.begin();
      this.#fullAtBytes = -1;
      this.#timer = backgroundTimer(() => this.#seal(), limits.delay);
    }
    this.#items += items;
    if (this.#items >= limits.maxBatchItems) this.#seal();
    return true;
  }

  /** The batch is full, or the record is larger than a batch, or the queue is full. */
  #takeSlowly(record: Item, items: number): void {
    const { maxBatchBytes, maxQueueBytes, maxQueueItems } = this.#limits;
    if (this.#number !== 0) this.#seal();
    else this.#parts.poll();
    if (!this.hasRoom()) this.#dispatcher.spill();
    if (this.#add(record, items, maxBatchBytes)) return;
    if (this.#dispatcher.bytes + maxBatchBytes > maxQueueBytes || this.#heldItems >= maxQueueItems) {
      this.#fullAtBytes = this.#dispatcher.bytes;
    } else if (items > 1) {
      for (const half of halve(record as Origin as MetricRecord)) this.#take(half as Origin as Item);
      return;
    } else if (this.#add(record, items, Infinity)) {
      // It travels alone, so that a receiver which finds it too large refuses nothing else.
      return this.#seal();
    } else if (this.hasRoom()) {
      return this.#lose(items, 'too_large', 'it is larger than the room in the queue');
    }
    this.#refuse(
      items,
      'queue_full',
      describeFullQueue(this.#parts.endpoint.signal, this.#limits, this.#heldItems),
    );
  }

  /** A loss that sending the record again could mend. */
  #refuse(items: number, cause: string, reason: string): void {
    this.#parts.progress.noteLoss();
    this.#lose(items, cause, reason);
  }

  #lose(items: number, cause: string, reason: string): void {
    this.#parts.account.lose(cause, items);
    this.#parts.log.lost(this.#parts.endpoint, items, cause, reason);
  }

  #seal(): void {
    if (this.#number === 0) return;
    clearTimeout(this.#timer);
    const batch = { number: this.#number, items: this.#items, body: this.#builder.take() };
    this.#number = 0;
    this.#items = 0;
    this.#dispatcher.add(batch);
    this.#parts.poll();
  }
}

function halve(metric: MetricRecord): MetricRecord[] {
  const { points } = metric.data;
  const middle = points.length >> 1;
  return [points.slice(0, middle), points.slice(middle)].map((half) => ({
    ...metric,
    data: { ...metric.data, points: half } as MetricData,
  }));
}
