import type { Destination } from '../model/destination.ts';
import type { MetricRecord } from '../model/metric.ts';
import { countItems } from '../model/signal.ts';

/** Several readers collect the same measurements through one pipeline, and an exporter must get them once. */
export function forOneReader<Item>(
  destination: Destination<Item>,
  isItsTurn: () => boolean,
  onSkipped: (points: number) => void,
): Destination<Item> {
  return {
    consume(records) {
      if (isItsTurn()) destination.consume(records);
      else onSkipped(countItems('metrics', records as readonly MetricRecord[]));
    },
    hasRoom: () => destination.hasRoom(),
    checkpoint: () => destination.checkpoint(),
    flush: () => destination.flush(),
    shutdown: () => destination.shutdown(),
  };
}
