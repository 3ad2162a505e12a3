import type { Destination } from '../../model/destination.ts';

/** A destination that takes part in the last flush, which runs without the event loop. */
export interface ManagedDestination<Item> extends Destination<Item> {
  /** Starts sending everything, retrying only until `deadline`. */
  hurry(deadline: number): void;
  /** Starts what is due. Gives the time by which to call again, or `undefined` once there is nothing to wait for. */
  advance(): number | undefined;
  /** Spools what is left, or counts it as lost. The destination can still be used. */
  giveUp(): void;
}
