import type { ExporterSettings } from '../../config/exporter-settings.ts';
import type { Destination } from '../../model/destination.ts';
import type { Signal } from '../../model/signal.ts';
import { bySignal } from '../blueprint.ts';
import type { PipelineOptions } from '../contract.ts';
import { createTap, type Tap } from '../outlet.ts';
import type { AnyRecord } from './stage.ts';

const MAX_RETIRING = 16;

export type AnyDestination = Destination<AnyRecord>;

/** Keeps an exporter, with its queue and connection, for as long as reloads leave its settings alone. */
export class DestinationPool {
  onLoss: ((destination: AnyDestination) => void) | undefined;
  readonly taps: Readonly<Record<Signal, Tap<Signal> | undefined>>;
  readonly #options: PipelineOptions;
  readonly #defaults = new Map<Signal, readonly (AnyDestination | ExporterSettings)[]>();
  readonly #exporters = new Map<string, AnyDestination>();
  readonly #retiring = new Map<AnyDestination, Signal>();
  readonly #signals = new WeakMap<AnyDestination, Signal>();

  constructor(options: PipelineOptions) {
    this.#options = options;
    this.taps = bySignal((signal) => createTap(signal, options));
  }

  environment(signal: Signal, tune: (settings: ExporterSettings) => ExporterSettings): AnyDestination[] {
    return this.#defaultsOf(signal).map((one) => ('consume' in one ? one : this.exporter(signal, tune(one))));
  }

  environmentSize(signal: Signal): number {
    return this.#defaultsOf(signal).length;
  }

  #defaultsOf(signal: Signal): readonly (AnyDestination | ExporterSettings)[] {
    if (!this.#defaults.has(signal)) this.#defaults.set(signal, this.#options.defaultDestinations(signal));
    return this.#defaults.get(signal)!;
  }

  exporter(signal: Signal, settings: ExporterSettings): AnyDestination {
    const key = signal + JSON.stringify(settings);
    let destination = this.#exporters.get(key);
    if (!destination) {
      destination = this.#options.openExporter(signal, settings);
      this.#exporters.set(key, destination);
      this.#signals.set(destination, signal);
    }
    return destination;
  }

  /**
   * Takes the exporters that a new graph does not use out of the pool. The function that it returns lets
   * them deliver what they hold, with their retries, and then closes them.
   */
  retireAllBut(used: ReadonlySet<AnyDestination>): () => void {
    const unused = [...this.#exporters].filter(([, destination]) => !used.has(destination));
    for (const [key, destination] of unused) {
      this.#exporters.delete(key);
      this.#retiring.set(destination, this.#signals.get(destination)!);
    }
    return () => {
      // Not `flush`, which would keep the process alive for as long as a dead destination takes to answer.
      for (const [, destination] of unused)
        void this.checkpoint(destination).then(() => this.#close(destination));
      for (const destination of [...this.#retiring.keys()].slice(0, -MAX_RETIRING))
        void this.#close(destination);
    };
  }

  /** A destination tells only the first checkpoint of a loss, so all of them go through here. */
  async checkpoint(destination: AnyDestination): Promise<void> {
    if (!(await destination.checkpoint())) this.onLoss?.(destination);
  }

  retiring(signal: Signal): AnyDestination[] {
    return [...this.#retiring].filter((entry) => entry[1] === signal).map(([destination]) => destination);
  }

  all(): AnyDestination[] {
    const extras = Object.values(this.taps).flatMap((tap) => tap?.destinations ?? []);
    return [
      ...extras,
      ...[...this.#defaults.values()].flat().filter((one) => 'consume' in one),
      ...this.#exporters.values(),
      ...this.#retiring.keys(),
    ];
  }

  async shutdown(): Promise<void> {
    const destinations = this.all();
    this.#retiring.clear();
    await Promise.all(destinations.map((destination) => destination.shutdown()));
  }

  async #close(destination: AnyDestination): Promise<void> {
    if (this.#retiring.delete(destination)) await destination.shutdown();
  }
}
