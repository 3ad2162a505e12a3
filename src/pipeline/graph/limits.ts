import type { BatchSettings, ExporterSettings } from '../../config/exporter-settings.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import type { Signal } from '../../model/signal.ts';
import { downstreamOf, possibleOutputs, type Blueprint } from '../blueprint.ts';
import { DEFAULT_LIMITS, type BufferLimits } from '../buffer/trace-buffer.ts';
import type { PlacedStep } from './step-stages.ts';

/** Above this, the exporter's own bound is the tighter one. */
const DEFAULT_QUEUE_BYTES = 32 * 2 ** 20;
/** Where one is set it wins over `batch`, as an exporter's own setting in the file does. */
const DELAY_VARIABLES = { traces: 'OTEL_BSP_SCHEDULE_DELAY', logs: 'OTEL_BLRP_SCHEDULE_DELAY' };

/** Half of the tightest `memory_limiter` is for the trace buffer, and half for the exporters' queues. */
function halfOfMemory({ pipelines }: Blueprint): number {
  const limits = pipelines.flatMap(({ processors }) =>
    processors.map(({ plan }) => plan.memoryLimit ?? Infinity),
  );
  return Math.min(...limits) / 2;
}

/** `undefined` if no step needs the buffer. Where steps differ, the most generous one counts. */
export function bufferLimits(
  blueprint: Blueprint,
  spanSteps: readonly PlacedStep[],
): BufferLimits | undefined {
  const needs = spanSteps.flatMap(({ step }): Partial<BufferLimits>[] => {
    if ('decide' in step) return [step];
    return step.dropsSpans ? [{}] : [];
  });
  if (needs.length === 0) return undefined;
  const largest = (limit: 'maxWait' | 'maxTraces'): number =>
    Math.max(0, ...needs.map((need) => need[limit] ?? 0)) || DEFAULT_LIMITS[limit];
  return {
    maxRecords: DEFAULT_LIMITS.maxRecords,
    maxBytes: Math.min(DEFAULT_LIMITS.maxBytes, halfOfMemory(blueprint)),
    maxTraces: largest('maxTraces'),
    maxWait: largest('maxWait'),
  };
}

/** Gives an exporter's settings with what the `batch` and `memory_limiter` processors ask of it. */
export function exporterTuning(
  blueprint: Blueprint,
  env: Environment,
  environmentSize: (signal: Signal) => number,
): (signal: Signal, settings: ExporterSettings) => ExporterSettings {
  const batches = new Map<string, BatchSettings>();
  let queues = 0;
  // Pipelines nearer to the exporter come first, and the nearest `batch` has the last word.
  for (const pipeline of blueprint.pipelines) {
    const { signal, processors } = pipeline;
    const batch = processors.findLast(({ plan }) => plan.batch)?.plan.batch;
    for (const output of possibleOutputs(downstreamOf([pipeline]).flatMap(({ outputs }) => outputs))) {
      if (output.kind === 'pipeline' || output.kind === 'nop') continue;
      const key = keyOf(signal, output.kind === 'exporter' ? output.id : undefined);
      if (!batches.has(key)) queues += output.kind === 'exporter' ? 1 : environmentSize(signal);
      batches.set(key, { ...batch, ...batches.get(key) });
    }
  }
  const share = Math.floor(halfOfMemory(blueprint) / queues);
  return (signal, settings) => {
    // These have no queue, and new settings would close and reopen a port.
    if (settings.type === 'prometheus' || settings.type === 'console') return settings;
    const asked = batches.get(keyOf(signal, settings.id));
    const own = settings.batch;
    const batch = { ...asked, ...own };
    if (settings.id === undefined && asked && signal !== 'metrics') {
      if (!env[DELAY_VARIABLES[signal]]) batch.delay = asked.delay ?? own.delay;
      batch.maxBatchItems = own.maxBatchItems ?? asked.maxBatchItems;
    }
    if (share < (batch.maxQueueBytes ?? DEFAULT_QUEUE_BYTES)) batch.maxQueueBytes = share;
    return { ...settings, batch };
  };
}

/** The environment's exporters have no id. */
function keyOf(signal: Signal, id = ''): string {
  return `${signal} ${id}`;
}
