import { countItems, type RecordOf, type Signal } from '../model/signal.ts';
import type { Pipeline, PipelineOptions } from './contract.ts';
import { createOutlet, createTap } from './outlet.ts';

/** The pipeline of a process with no rule and no file. */
export function createDirectPipeline(options: PipelineOptions): Pipeline {
  const { diagnostics } = options;
  const { ledger } = diagnostics;
  const wanted = new Set<Signal>();
  const opened: { flush(): Promise<void>; shutdown(): Promise<void> }[] = [];

  function open<S extends Signal>(signal: S): (records: readonly RecordOf[S][]) => void {
    const destinations = options
      .defaultDestinations(signal)
      .map((one) => ('consume' in one ? one : options.openExporter(signal, one)));
    const tap = createTap(signal, options);
    opened.push(...destinations, ...(tap?.destinations ?? []));
    if (destinations.length > 0 || tap) wanted.add(signal);
    return createOutlet(signal, destinations, tap, diagnostics);
  }

  const [sendSpans, sendLogs, sendMetrics] = [open('traces'), open('logs'), open('metrics')];
  return {
    errors: [],
    spanStarted() {},
    consumeSpan(record) {
      ledger.traces.created++;
      sendSpans([record]);
    },
    consumeLog(record) {
      ledger.logs.created++;
      sendLogs([record]);
    },
    consumeMetrics(records) {
      ledger.metrics.created += countItems('metrics', records);
      sendMetrics(records);
    },
    exports: (signal) => wanted.has(signal),
    drain() {},
    settle() {},
    async flush() {
      await Promise.all(opened.map((destination) => destination.flush()));
    },
    async shutdown() {
      await Promise.all(opened.map((destination) => destination.shutdown()));
    },
  };
}
