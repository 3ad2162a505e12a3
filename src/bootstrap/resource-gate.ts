import type { Origin } from '../model/origin.ts';
import type { Pipeline } from '../pipeline/index.ts';
import type { DetectedResource } from '../resource/index.ts';

const LONGEST_WAIT_MS = 5000;
const MOST_HELD = 10_000;

/**
 * Holds the first records while slow resource detectors run, so that rules and backends see one resource.
 * It opens for good when they finish, when it is full, after five seconds, or at exit.
 */
export function awaitingResource(pipeline: Pipeline, resource: DetectedResource): Pipeline {
  if (!resource.pending) return pipeline;
  let held: (() => void)[] | undefined = [];
  const open = (): void => {
    const steps = held ?? [];
    held = undefined;
    for (const step of steps) step();
  };
  const opened = new Promise((resolve) => {
    setTimeout(resolve, LONGEST_WAIT_MS).unref();
    void resource.pending!.then(resolve);
  }).then(open);

  function pass(records: Origin[], consume: () => void): void {
    if (!held) return consume();
    const count = held.push(() => {
      for (const record of records) record.resource = resource.current;
      consume();
    });
    if (count >= MOST_HELD) open();
  }

  return {
    errors: pipeline.errors,
    exports: (signal, when) => pipeline.exports(signal, when),
    spanStarted: (...ids) => pass([], () => pipeline.spanStarted(...ids)),
    consumeSpan: (record, baggage) => pass([record], () => pipeline.consumeSpan(record, baggage)),
    consumeLog: (record, baggage) => pass([record], () => pipeline.consumeLog(record, baggage)),
    consumeMetrics: (records) => pass(records, () => pipeline.consumeMetrics(records)),
    drain() {
      open();
      pipeline.drain();
    },
    settle: () => pipeline.settle(),
    flush: () => opened.then(() => pipeline.flush()),
    shutdown: () => opened.then(() => pipeline.shutdown()),
  };
}
