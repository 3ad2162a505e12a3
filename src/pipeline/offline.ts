import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Destination } from '../model/destination.ts';
import type { LogRecord } from '../model/log.ts';
import { makeResource } from '../model/origin.ts';
import type { RecordOf, Signal } from '../model/signal.ts';
import type { SpanRecord } from '../model/span.ts';
import { bySignal, type Blueprint } from './blueprint.ts';
import type { PipelineOptions } from './contract.ts';
import { readDropRules } from './drop-rules.ts';
import { Engine } from './engine.ts';
import type { AnyRecord, Witness } from './graph/stage.ts';
import { attachBaggage, type RequestBaggage } from './request.ts';

/** Stands for the exporters that the environment asks for. */
export const ENVIRONMENT_EXPORTER = 'environment';

export type Batch = { [S in Signal]: RecordOf[S][] };

export interface OfflineOptions extends Pick<PipelineOptions, 'dropSpans' | 'dropLogs' | 'dropTraces'> {
  readonly diagnostics: Diagnostics;
  readonly baggage?: RequestBaggage | undefined;
  readonly witness?: Witness | undefined;
}

/** Runs records through a graph that has no real receiver or exporter. Gives what each exporter would get. */
export async function runOffline(
  blueprint: Blueprint,
  input: Batch,
  options: OfflineOptions,
): Promise<Map<string, Batch>> {
  const exported = new Map<string, Batch>();
  const collector = (id: string, signal: Signal): Destination<AnyRecord> => ({
    consume(records) {
      if (!exported.has(id))
        exported.set(
          id,
          bySignal(() => []),
        );
      const list: AnyRecord[] = exported.get(id)![signal];
      for (const record of records) list.push(record);
    },
    hasRoom: () => true,
    checkpoint: async () => true,
    flush: async () => {},
    shutdown: async () => {},
  });
  const engine = new Engine(
    {
      ...options,
      env: {},
      resource: makeResource(),
      defaultDestinations: (signal) => [collector(ENVIRONMENT_EXPORTER, signal)],
      openExporter: (signal, { id }) => collector(id!, signal),
    },
    readDropRules(options),
    options.witness,
  );
  engine.load(withoutSources(blueprint));

  const { baggage } = options;
  if (baggage)
    for (const record of [...input.traces, ...input.logs, ...input.metrics]) attachBaggage(record, baggage);
  // One trace at a time, so that the size of the input never forces an early decision.
  for (const [traceId, { spans, logs }] of byTrace(input)) {
    for (const span of spans) engine.spanStarted(traceId, span.spanId, span.parentSpanId);
    for (const log of logs) engine.consumeLog(log);
    for (const span of spans) engine.consumeSpan(span);
  }
  engine.consumeMetrics(input.metrics);
  await engine.shutdown();
  return exported;
}

/** Where only files feed the logs pipelines, the input stands in for their lines. */
function withoutSources({ pipelines, entries, sources }: Blueprint): Blueprint {
  const logs =
    entries.logs.length > 0 ? entries.logs : [...new Set(sources.flatMap((source) => source.pipelines))];
  return { pipelines, entries: { ...entries, logs }, sources: [] };
}

function byTrace(input: Batch): Map<string, { spans: SpanRecord[]; logs: LogRecord[] }> {
  const traces: ReturnType<typeof byTrace> = new Map();
  for (const { traceId } of [...input.traces, ...input.logs]) traces.set(traceId, { spans: [], logs: [] });
  for (const span of input.traces) traces.get(span.traceId)!.spans.push(span);
  for (const log of input.logs) traces.get(log.traceId)!.logs.push(log);
  return traces;
}
