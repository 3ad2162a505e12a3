import type { ExporterSettings } from '../../config/exporter-settings.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { countItems, type Signal } from '../../model/signal.ts';
import type { SpanRecord } from '../../model/span.ts';
import {
  bySignal,
  downstreamOf,
  possibleOutputs,
  type Blueprint,
  type NamedProcessor,
  type Output,
  type PipelinePlan,
  type Source,
} from '../blueprint.ts';
import type { BufferLimits } from '../buffer/trace-buffer.ts';
import type { TraceMemory } from '../buffer/trace-memory.ts';
import { DROP_TRACES } from '../drop-rules.ts';
import { createOutlet, type Tap } from '../outlet.ts';
import { adoptOrphans } from './adoption.ts';
import { createCopier, fanOut, showingOnce } from './branching.ts';
import type { AnyDestination, DestinationPool } from './destinations.ts';
import { bufferLimits, exporterTuning } from './limits.ts';
import { routerStage } from './router.ts';
import { stepContext, type Stage, type StageContext, type Witness } from './stage.ts';
import { stepStage, type PlacedStep } from './step-stages.ts';

export interface GraphParts {
  readonly diagnostics: Diagnostics;
  readonly decisions: TraceMemory;
  readonly droppedSpans: TraceMemory;
  readonly pool: DestinationPool;
  readonly witness: Witness | undefined;
  /** They run before every pipeline. */
  readonly dropRules: readonly NamedProcessor[];
  readonly env: Environment;
}

export interface Entrance {
  readonly send: Stage;
  /** All that records from here can reach. */
  readonly destinations: readonly AnyDestination[];
}

export interface Graph {
  readonly own: Readonly<Record<Signal, Entrance>>;
  readonly sources: readonly (Source & Entrance)[];
  /** Absent if spans need not wait for their trace. */
  readonly bufferLimits: BufferLimits | undefined;
}

export function memoryKeyOf(pipelineId: string, processorId: string): string {
  return `${pipelineId} ${processorId}`;
}

export function buildGraph(blueprint: Blueprint, parts: GraphParts): Graph {
  const tune = exporterTuning(blueprint, parts.env, (signal) => parts.pool.environmentSize(signal));
  const builders = bySignal((signal) => new SignalBuilder(signal, parts, tune));
  const own = bySignal((signal) => builders[signal].entrance(blueprint.entries[signal]));
  const sources = blueprint.sources.map((source) => ({
    ...source,
    ...builders.logs.entrance(source.pipelines),
  }));
  return { own, sources, bufferLimits: bufferLimits(blueprint, builders.traces.steps) };
}

/** Chains the stages of one signal, from the exporters backwards. */
class SignalBuilder {
  readonly steps: PlacedStep[] = [];
  readonly #parts: GraphParts;
  readonly #context: StageContext;
  readonly #tune: ReturnType<typeof exporterTuning>;
  readonly #tap: Tap<Signal> | undefined;
  readonly #pipelines = new Map<PipelinePlan, Stage>();

  constructor(signal: Signal, parts: GraphParts, tune: ReturnType<typeof exporterTuning>) {
    const tap = parts.pool.taps[signal];
    this.#parts = parts;
    this.#context = { ...parts, signal };
    this.#tune = tune;
    this.#tap = tap && showingOnce(tap);
  }

  entrance(pipelines: readonly PipelinePlan[]): Entrance {
    const outputs = pipelines.map((pipeline): Output => ({ kind: 'pipeline', pipeline, connector: '' }));
    const reached = possibleOutputs(downstreamOf(pipelines).flatMap((pipeline) => pipeline.outputs));
    const destinations = [...this.#destinations(reached), ...(this.#tap?.destinations ?? [])];
    const { dropRules } = this.#parts;
    if (pipelines.length > 0 && (destinations.length > 0 || this.#tap))
      return { send: this.#chain('', dropRules, this.#connect(outputs)), destinations };
    // No rule need run on what goes nowhere, but spans still decide which logs go.
    const deciding = dropRules.filter(({ id }) => id === DROP_TRACES);
    const end = this.#deadEnd(pipelines.length > 0 ? 'no exporter' : 'no pipeline');
    return { send: this.#chain('', deciding, end), destinations };
  }

  #deadEnd(reason: 'no pipeline' | 'no exporter'): Stage {
    const { signal, diagnostics, witness } = this.#context;
    const why = reason === 'no pipeline' ? 'no pipeline has the otlp receiver' : 'it goes to nop';
    return (records) => {
      diagnostics.ledger[signal].drop(reason, countItems(signal, records));
      for (const record of records) witness?.event(signal, record, `dropped: ${why}`);
    };
  }

  #chain(pipelineId: string, processors: readonly NamedProcessor[], end: Stage): Stage {
    return processors.reduceRight((next, { id, plan }) => {
      const step = plan[this.#context.signal]?.(stepContext(id, this.#context));
      if (!step) return next;
      const placed = { id, memoryKey: memoryKeyOf(pipelineId, id), step };
      this.steps.push(placed);
      return stepStage(placed, next, this.#context);
    }, end);
  }

  #pipeline(plan: PipelinePlan): Stage {
    if (!this.#pipelines.has(plan)) {
      this.#pipelines.set(plan, this.#chain(plan.id, plan.processors, this.#connect(plan.outputs)));
    }
    return this.#pipelines.get(plan)!;
  }

  #connect(outputs: readonly Output[]): Stage {
    const copy = createCopier(this.#context, this.#tap !== undefined);
    const exporters = outputs.filter(({ kind }) => kind === 'exporter' || kind === 'environment');
    const branches = outputs.flatMap((output) => {
      if (output.kind === 'pipeline') return [this.#pipeline(output.pipeline)];
      return output.kind === 'router'
        ? [routerStage(output, (next) => this.#connect(next), copy, this.#context)]
        : [];
    });
    if (exporters.length + branches.length === 0) return this.#deadEnd('no exporter');
    return fanOut(exporters.length > 0 ? [this.#outlet(exporters), ...branches] : branches, copy);
  }

  #outlet(outputs: readonly Output[]): Stage {
    const { signal, diagnostics, witness } = this.#context;
    const send = createOutlet(signal, this.#destinations(outputs), this.#tap, diagnostics);
    const onAdopted =
      witness &&
      ((span: SpanRecord) =>
        witness.event(
          signal,
          span,
          span.parentSpanId ? `adopted by span ${span.parentSpanId}` : 'now a root',
        ));
    return (records, gaps) => {
      if (gaps) adoptOrphans(records as SpanRecord[], gaps, onAdopted);
      send(records);
    };
  }

  #destinations(outputs: readonly Output[]): AnyDestination[] {
    const { pool } = this.#parts;
    const { signal } = this.#context;
    const tune = (settings: ExporterSettings): ExporterSettings => this.#tune(signal, settings);
    const destinations = outputs.flatMap((output) => {
      if (output.kind === 'environment') return pool.environment(signal, tune);
      return output.kind === 'exporter' ? [pool.exporter(signal, tune(output.settings))] : [];
    });
    return [...new Set(destinations)];
  }
}
