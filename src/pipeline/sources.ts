import type { LogSink, RunningReceiver } from '../config/pipeline-file/receiver.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { PipelineOptions } from './contract.ts';
import type { Graph } from './graph/build.ts';
import type { DestinationPool } from './graph/destinations.ts';

type WiredSource = Graph['sources'][number];

interface Slot {
  source: WiredSource;
  /** Absent while its predecessor is still stopping. */
  running?: RunningReceiver;
  /** What that predecessor leaves. */
  readonly handover?: Promise<unknown>;
}

/** The receivers that produce logs, kept in step with the graph. */
export class Sources {
  readonly #options: Pick<PipelineOptions, 'diagnostics' | 'resource'>;
  readonly #pool: DestinationPool;
  readonly #slots = new Map<string, Slot>();
  readonly #stopping = new Map<RunningReceiver, Promise<unknown>>();

  constructor(options: Pick<PipelineOptions, 'diagnostics' | 'resource'>, pool: DestinationPool) {
    this.#options = options;
    this.#pool = pool;
  }

  /** Settles once the receivers that are gone or changed have stopped. */
  async update(sources: readonly WiredSource[]): Promise<void> {
    const earlier = new Map(this.#slots);
    this.#slots.clear();
    for (const source of sources) {
      const slot = earlier.get(source.id);
      earlier.delete(source.id);
      const isSame = slot?.source.fingerprint === source.fingerprint;
      // Also for one that is about to stop, so that its last lines meet the new rules.
      if (slot) slot.source = source;
      if (slot && isSame) this.#slots.set(source.id, slot);
      else this.#start({ source, handover: slot && this.#stop(slot, true) });
    }
    for (const slot of earlier.values()) void this.#stop(slot, false);
    await Promise.all(this.#stopping.values());
  }

  /** Those that run, and those that are still stopping. */
  all(): RunningReceiver[] {
    return [...[...this.#slots.values()].flatMap(({ running }) => running ?? []), ...this.#stopping.keys()];
  }

  #start(slot: Slot): void {
    const { id, plan } = slot.source;
    this.#slots.set(id, slot);
    const start = (handover: unknown): void => {
      if (this.#slots.get(id) !== slot) return;
      try {
        slot.running = plan.start(this.#sink(slot), handover);
      } catch (error) {
        this.#options.diagnostics.reporter.report(`${id} could not start: ${messageOf(error)}`);
      }
    };
    if (slot.handover) void slot.handover.then(start);
    else start(undefined);
  }

  #stop({ running, handover }: Slot, replaced: boolean): Promise<unknown> | undefined {
    if (!running) return handover;
    const stopped = running.stop(replaced).finally(() => this.#stopping.delete(running));
    this.#stopping.set(running, stopped);
    return stopped;
  }

  #sink(slot: Slot): LogSink {
    const { diagnostics, resource } = this.#options;
    return {
      diagnostics,
      resource,
      consume(records) {
        diagnostics.ledger.logs.created += records.length;
        if (records.length > 0) slot.source.send([...records], undefined);
      },
      hasRoom: () => slot.source.destinations.every((destination) => destination.hasRoom()),
      checkpoint: async () => {
        const fed = [...slot.source.destinations, ...this.#pool.retiring('logs')];
        return (await Promise.all(fed.map((destination) => destination.checkpoint()))).every(Boolean);
      },
    };
  }
}
