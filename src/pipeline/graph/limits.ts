import type { BatchSettings, ExporterSettings } from '../../config/exporter-settings.ts';
import type { Signal } from '../../model/signal.ts';
import { downstreamOf, possibleOutputs, type Blueprint } from '../blueprint.ts';
import { DEFAULT_LIMITS, type BufferLimits } from '../buffer/trace-buffer.ts';
import type { PlacedStep } from './step-stages.ts';

/** Above this, the exporter's own bound is the tighter one. */
const DEFAULT_QUEUE_BYTES = 32 * 2 ** 20;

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
): (signal: Signal, settings: ExporterSettings) => ExporterSettings {
  const batches = new Map<string, BatchSettings>();
  // Pipelines nearer to the exporter come first, and the nearest `batch` has the last word.
  for (const pipeline of blueprint.pipelines) {
    const batch = pipeline.processors.findLast(({ plan }) => plan.batch)?.plan.batch;
    for (const output of possibleOutputs(downstreamOf([pipeline]).flatMap(({ outputs }) => outputs))) {
      if (output.kind !== 'exporter') continue;
      const key = `${pipeline.signal} ${output.id}`;
      batches.set(key, { ...batch, ...batches.get(key) });
    }
  }
  const share = Math.floor(halfOfMemory(blueprint) / batches.size);
  return (signal, settings) => {
    const batch = { ...batches.get(`${signal} ${settings.id}`), ...settings.batch };
    if (share < (batch.maxQueueBytes ?? DEFAULT_QUEUE_BYTES)) batch.maxQueueBytes = share;
    return { ...settings, batch };
  };
}
