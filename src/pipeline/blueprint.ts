// A checked description of the graph. Making one has no side effect.
import type { ExporterSettings } from '../config/exporter-settings.ts';
import type { ReceiverPlan } from '../config/pipeline-file/receiver.ts';
import type { DataPoint } from '../model/metric.ts';
import { SIGNALS, type RecordOf, type Signal } from '../model/signal.ts';
import type { ProcessorPlan, StepContext } from './processor.ts';

export interface NamedProcessor {
  readonly id: string;
  readonly plan: ProcessorPlan;
}

export interface PipelinePlan {
  readonly id: string;
  readonly signal: Signal;
  /** As written, for printing. */
  readonly receivers: readonly string[];
  readonly processors: readonly NamedProcessor[];
  readonly outputs: readonly Output[];
}

export type Output =
  | { readonly kind: 'environment' }
  | { readonly kind: 'nop'; readonly id: string }
  | { readonly kind: 'exporter'; readonly id: string; readonly settings: ExporterSettings }
  | { readonly kind: 'pipeline'; readonly pipeline: PipelinePlan; readonly connector: string }
  | RouterPlan;

export interface RouterPlan {
  readonly kind: 'router';
  readonly id: string;
  readonly routes: readonly RoutePlan[];
  readonly fallback: readonly Output[];
  /** `left`: all that no route moved. `unmatched`: only what no route copied either. */
  readonly fallbackTakes: 'left' | 'unmatched';
  readonly errorMode: 'propagate' | 'ignore' | 'silent';
}

/** Whether a record takes a route, or which of a metric's data points do. It may change the record. */
export type RouteMatcher = (record: RecordOf[Signal]) => boolean | DataPoint[];

export interface RoutePlan {
  readonly rule: string;
  readonly action: 'move' | 'copy';
  readonly matcher: (context: StepContext) => RouteMatcher;
  readonly outputs: readonly Output[];
}

export interface Source {
  readonly id: string;
  readonly plan: ReceiverPlan;
  readonly fingerprint: string;
  readonly pipelines: readonly PipelinePlan[];
}

export interface Blueprint {
  /** Every pipeline that runs, each after those that it feeds. */
  readonly pipelines: readonly PipelinePlan[];
  /** Where this process's own telemetry goes in. */
  readonly entries: Readonly<Record<Signal, readonly PipelinePlan[]>>;
  /** Receivers that produce logs. */
  readonly sources: readonly Source[];
}

export function environmentPipeline(signal: Signal, processors: readonly NamedProcessor[]): PipelinePlan {
  return { id: signal, signal, receivers: ['otlp'], processors, outputs: [{ kind: 'environment' }] };
}

/** Runs each processor on the signals that it supports, and exports as the environment says. */
export function environmentBlueprint(processors: readonly NamedProcessor[] = []): Blueprint {
  const entries = bySignal((signal) => [
    environmentPipeline(
      signal,
      processors.filter(({ plan }) => plan[signal]),
    ),
  ]);
  return { pipelines: SIGNALS.flatMap((signal) => entries[signal]), entries, sources: [] };
}

export function bySignal<Item>(make: (signal: Signal) => Item): Record<Signal, Item> {
  return { traces: make('traces'), logs: make('logs'), metrics: make('metrics') };
}

/** The outputs themselves, with each router replaced by all that it can choose. */
export function possibleOutputs(outputs: readonly Output[]): Exclude<Output, RouterPlan>[] {
  return outputs.flatMap((output) =>
    output.kind === 'router'
      ? possibleOutputs([...output.routes.flatMap((route) => route.outputs), ...output.fallback])
      : [output],
  );
}

/** These pipelines and all that they feed. */
export function downstreamOf(pipelines: readonly PipelinePlan[]): PipelinePlan[] {
  const reached = new Set(pipelines);
  for (const { outputs } of reached) {
    for (const output of possibleOutputs(outputs))
      if (output.kind === 'pipeline') reached.add(output.pipeline);
  }
  return [...reached];
}
