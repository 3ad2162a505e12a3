import type { LogRecord } from '../model/log.ts';
import type { MetricRecord } from '../model/metric.ts';
import { countItems, SIGNALS, type Signal } from '../model/signal.ts';
import type { SpanRecord } from '../model/span.ts';
import type { Blueprint } from './blueprint.ts';
import { TraceBuffer, type EarlyCause } from './buffer/trace-buffer.ts';
import { TraceMemory } from './buffer/trace-memory.ts';
import type { PipelineOptions } from './contract.ts';
import { DROP_LOGS, DROP_SPANS, DROP_TRACES, type DropRules } from './drop-rules.ts';
import { buildGraph, memoryKeyOf, type Graph } from './graph/build.ts';
import { DestinationPool } from './graph/destinations.ts';
import type { AnyRecord, Witness } from './graph/stage.ts';
import { Sources } from './sources.ts';

const LONGEST_TICK = 1000;
const SHORTEST_TICK = 20;
const DROPPED_TRACES_KEY = memoryKeyOf('', DROP_TRACES);
const INVALID = 'invalid configuration';

/** Runs records through the current graph. The buffer, its memory and the exporters outlive a reload. */
export class Engine {
  readonly #options: PipelineOptions;
  readonly #rules: DropRules;
  readonly #witness: Witness | undefined;
  // Apart, so that a flood of dropped spans cannot push out the decision to drop a trace.
  readonly #decisions = new TraceMemory();
  readonly #droppedSpans = new TraceMemory();
  readonly #buffer = new TraceBuffer((...released) => this.#release(...released));
  readonly #pool: DestinationPool;
  readonly #sources: Sources;
  readonly #dropsTraces: boolean;
  /** Absent until a valid configuration is loaded. */
  #graph: Graph | undefined;
  #blocked: Readonly<Record<Signal, boolean>>;
  #isBuffering = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: PipelineOptions, rules: DropRules, witness?: Witness) {
    this.#options = options;
    this.#rules = rules;
    this.#witness = witness;
    this.#pool = new DestinationPool(options);
    this.#sources = new Sources(options, this.#pool);
    this.#dropsTraces = Boolean(options.dropTraces?.length);
    const { errors } = rules;
    this.#blocked = {
      traces: errors.has(DROP_SPANS) || errors.has(DROP_TRACES),
      logs: errors.has(DROP_LOGS),
      metrics: false,
    };
    options.diagnostics.ledger.traces.addHolder(() => this.#buffer.heldSpans);
    options.diagnostics.ledger.logs.addHolder(() => this.#buffer.heldLogs);
  }

  /** Records that the buffer holds go through the new graph. */
  load(blueprint: Blueprint): void {
    const graph = buildGraph(blueprint, {
      diagnostics: this.#options.diagnostics,
      decisions: this.#decisions,
      droppedSpans: this.#droppedSpans,
      pool: this.#pool,
      witness: this.#witness,
      dropRules: this.#rules.processors,
      env: this.#options.env,
    });
    this.#graph = graph;
    this.#configureBuffer(graph);
    const entrances = [...SIGNALS.map((signal) => graph.own[signal]), ...graph.sources];
    const retire = this.#pool.retireAllBut(new Set(entrances.flatMap(({ destinations }) => destinations)));
    void this.#sources.update(this.#blocked.logs ? [] : graph.sources).then(retire);
  }

  /** Until a configuration is valid, any signal may be wanted, so its records must be counted as lost. */
  isWanted(signal: Signal): boolean {
    return !this.#graph || Boolean(this.#pool.taps[signal] ?? this.#graph.own[signal].destinations.length);
  }

  spanStarted(traceId: string, spanId: string, localParentSpanId: string): void {
    if (this.#isBuffering) this.#buffer.spanStarted(traceId, localParentSpanId === '' ? spanId : undefined);
  }

  consumeSpan(span: SpanRecord): void {
    this.#options.diagnostics.ledger.traces.created++;
    if (this.#isBuffering) this.#buffer.spanEnded(span);
    else this.#send('traces', [span]);
  }

  consumeLog(log: LogRecord): void {
    const account = this.#options.diagnostics.ledger.logs;
    account.created++;
    if (!this.#dropsTraces || log.traceId === '' || !this.isWanted('logs')) this.#send('logs', [log]);
    // No span is judged, so any trace may be one to drop.
    else if (this.#blocked.traces) account.lose(INVALID, 1);
    else if (!this.#buffer.holdLog(log)) this.#sendLogsOfTrace(log.traceId, [log]);
  }

  consumeMetrics(metrics: MetricRecord[]): void {
    this.#options.diagnostics.ledger.metrics.created += countItems('metrics', metrics);
    if (metrics.length > 0) this.#send('metrics', [...metrics]);
  }

  drain(): void {
    for (const receiver of this.#sources.all()) receiver.drain();
    this.#buffer.releaseAll();
  }

  settle(): void {
    for (const receiver of this.#sources.all()) receiver.settle?.();
  }

  async flush(): Promise<void> {
    const receivers = this.#sources.all();
    if (receivers.length > 0) await Promise.all(receivers.map((receiver) => receiver.flush()));
    this.#buffer.releaseWithoutOpenRoot();
    await Promise.all(this.#pool.all().map((destination) => destination.flush()));
  }

  async shutdown(): Promise<void> {
    clearInterval(this.#timer);
    this.#isBuffering = false;
    this.#buffer.clear();
    const receivers = this.#sources.all();
    if (receivers.length > 0) await Promise.all(receivers.map((receiver) => receiver.flush()));
    // A stopping receiver waits for its checkpoint, which the exporters settle as they shut down.
    await Promise.all([this.#sources.update([]), this.#pool.shutdown()]);
  }

  #configureBuffer({ bufferLimits }: Graph): void {
    clearInterval(this.#timer);
    this.#isBuffering = bufferLimits !== undefined && !this.#blocked.traces;
    if (!bufferLimits) return this.#buffer.clear();
    this.#buffer.limits = bufferLimits;
    const tick = Math.max(SHORTEST_TICK, Math.min(LONGEST_TICK, bufferLimits.maxWait / 10));
    this.#timer = setInterval(() => {
      this.#buffer.releaseOverdue();
      this.#decisions.forgetOverdue();
      this.#droppedSpans.forgetOverdue();
    }, tick).unref();
  }

  #release(traceId: string, spans: SpanRecord[], logs: LogRecord[] | undefined, cause?: EarlyCause): void {
    if (spans.length > 0) {
      if (cause) this.#countEarly(cause, spans.length);
      this.#send('traces', spans);
    }
    if (logs) this.#sendLogsOfTrace(traceId, logs);
  }

  #countEarly(cause: EarlyCause, count: number): void {
    const { ledger, reporter } = this.#options.diagnostics;
    ledger.traces.decideEarly(cause, count);
    // A long-lived span is ordinary, and a flush was asked for.
    if (cause === 'flush' || cause === 'time limit') return;
    reporter.warn(
      'trace buffer',
      `The trace buffer reached its ${cause}, so rules ran on an unfinished trace.`,
    );
  }

  #sendLogsOfTrace(traceId: string, logs: LogRecord[]): void {
    if (!this.#decisions.recall(traceId, DROPPED_TRACES_KEY)) return this.#send('logs', logs);
    this.#options.diagnostics.ledger.logs.drop(DROP_TRACES, logs.length);
    for (const log of logs) this.#witness?.event('logs', log, `dropped by ${DROP_TRACES}, with its trace`);
  }

  #send(signal: Signal, records: AnyRecord[]): void {
    if (this.#graph && !this.#blocked[signal]) this.#graph.own[signal].send(records, undefined);
    else this.#options.diagnostics.ledger[signal].lose(INVALID, countItems(signal, records));
  }
}
