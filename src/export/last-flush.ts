import type { ManagedDestination } from './queue/managed-destination.ts';
import type { Sender } from './transport/sender.ts';

/** Blocks until every destination is done or `deadline` passes, then spools or counts what is left. */
export function lastFlush(destinations: ManagedDestination<never>[], sender: Sender, deadline: number): void {
  for (const destination of destinations) destination.hurry(deadline);
  for (;;) {
    const steps = destinations.flatMap((destination) => destination.advance() ?? []);
    const now = performance.now();
    if (steps.length === 0 || now >= deadline) break;
    if (!sender.wait(Math.max(1, Math.min(deadline, ...steps) - now))) break;
  }
  for (const destination of destinations) destination.giveUp();
}
