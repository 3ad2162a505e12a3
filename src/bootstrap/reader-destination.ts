import type { Destination } from '../model/destination.ts';
import type { MetricData, MetricRecord } from '../model/metric.ts';
import { countItems } from '../model/signal.ts';

/** Several readers collect the same measurements through one pipeline, and an exporter must get them once. */
export function forOneReader<Item>(
  destination: Destination<Item>,
  isItsTurn: () => boolean,
  onSkipped: (points: number) => void,
): Destination<Item> {
  return consumingWith(destination, (records) => {
    if (isItsTurn()) destination.consume(records);
    else onSkipped(countItems('metrics', records as readonly MetricRecord[]));
  });
}

/** A queue never divides a metric, so each is cut here at the point where a batch of `size` is full. */
export function inExactBatches(
  destination: Destination<MetricRecord>,
  size: number = Infinity,
): Destination<MetricRecord> {
  return consumingWith(destination, (metrics) => {
    const pieces: MetricRecord[] = [];
    let room = size;
    for (const metric of metrics) {
      for (let start = 0; start < metric.data.points.length;) {
        const points = metric.data.points.slice(start, start + room);
        pieces.push({ ...metric, data: { ...metric.data, points } as MetricData });
        start += points.length;
        room = room - points.length || size;
      }
    }
    destination.consume(pieces);
  });
}

function consumingWith<Item>(
  destination: Destination<Item>,
  consume: Destination<Item>['consume'],
): Destination<Item> {
  return {
    consume,
    hasRoom: () => destination.hasRoom(),
    checkpoint: () => destination.checkpoint(),
    flush: () => destination.flush(),
    shutdown: () => destination.shutdown(),
  };
}
