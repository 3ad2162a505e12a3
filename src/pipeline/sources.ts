import type { LogSink, RunningReceiver } from '../config/pipeline-file/receiver.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { PipelineOptions } from './contract.ts';
import type { Graph } from './graph/build.ts';
import type { AnyDestination, DestinationPool } from './graph/destinations.ts';

type WiredSource = Graph['sources'][number];

/** A receiver's way into the graph, which its successors of the same id inherit. */
interface Feed {
  source: WiredSource;
  /** A destination has given up on records since this feed's last checkpoint. */
  hasLoss: boolean;
}

interface Slot {
  readonly feed: Feed;
  /** Absent while its predecessor is still stopping. */
  running?: RunningReceiver;
  /** What that predecessor leaves. */
  readonly handover?: Promise<unknown> | undefined;
}

/** The receivers that produce logs, kept in step with the graph. */
export class Sources {
  readonly #options: PipelineOptions;
  readonly #pool: DestinationPool;
  readonly #slots = new Map<string, Slot>();
  readonly #stopping = new Map<Slot, Promise<unknown>>();

  constructor(options: PipelineOptions, pool: DestinationPool) {
    this.#options = options;
    this.#pool = pool;
    pool.onLoss = (destination) => {
      for (const { feed } of this.#allSlots()) feed.hasLoss ||= this.#fedBy(feed).includes(destination);
    };
  }

  /** Settles once the receivers that are gone or changed have stopped. */
  async update(sources: readonly WiredSource[]): Promise<void> {
    const earlier = new Map(this.#slots);
    this.#slots.clear();
    for (const source of sources) {
      const slot = earlier.get(source.id);
      earlier.delete(source.id);
      const isSame = slot?.feed.source.fingerprint === source.fingerprint;
      // Also for one that is about to stop, so that its last lines meet the new rules.
      if (slot) slot.feed.source = source;
      if (!slot) this.#start({ feed: { source, hasLoss: false } });
      else if (isSame) this.#slots.set(source.id, slot);
      else this.#start({ feed: slot.feed, handover: this.#stop(slot, true) });
    }
    for (const slot of earlier.values()) void this.#stop(slot, false);
    await Promise.all(this.#stopping.values());
  }

  /** Those that run, and those that are still stopping. */
  all(): RunningReceiver[] {
    return this.#allSlots().flatMap(({ running }) => running ?? []);
  }

  #allSlots(): Slot[] {
    return [...this.#slots.values(), ...this.#stopping.keys()];
  }

  #start(slot: Slot): void {
    const { id, plan } = slot.feed.source;
    this.#slots.set(id, slot);
    const start = (handover: unknown): void => {
      if (this.#slots.get(id) !== slot) return;
      try {
        slot.running = plan.start(this.#sink(slot.feed), handover);
      } catch (error) {
        this.#options.diagnostics.reporter.report(`${id} could not start: ${messageOf(error)}`);
      }
    };
    if (slot.handover) void slot.handover.then(start);
    else start(undefined);
  }

  #stop(slot: Slot, replaced: boolean): Promise<unknown> | undefined {
    if (!slot.running) return slot.handover;
    const stopped = slot.running.stop(replaced).finally(() => this.#stopping.delete(slot));
    this.#stopping.set(slot, stopped);
    return stopped;
  }

  #fedBy({ source }: Feed): AnyDestination[] {
    return [...source.destinations, ...this.#pool.retiring('logs')];
  }

  #sink(feed: Feed): LogSink {
    const { diagnostics, resource } = this.#options;
    return {
      diagnostics,
      resource,
      consume(records) {
        diagnostics.ledger.logs.created += records.length;
        if (records.length > 0) feed.source.send(records, undefined);
      },
      hasRoom: () => feed.source.destinations.every((destination) => destination.hasRoom()),
      checkpoint: async () => {
        await Promise.all(this.#fedBy(feed).map((destination) => this.#pool.checkpoint(destination)));
        const { hasLoss } = feed;
        feed.hasLoss = false;
        return !hasLoss;
      },
    };
  }
}
