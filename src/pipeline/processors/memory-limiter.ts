import { totalmem } from 'node:os';
import type { ProcessorDefinition } from '../processor.ts';

const MEBIBYTE = 2 ** 20;
const DEFAULT_SPIKE_SHARE = 0.2;
const noStep = (): undefined => undefined;

/** The heap is the app's, so the Collector's soft limit (the limit less the spike) bounds our buffers alone. */
export const configureMemoryLimiter: ProcessorDefinition = (settings) => {
  // Buffers are measured as they fill, so nothing is polled and no collection is forced.
  if (!settings.get('check_interval').duration())
    settings.warn('a Collector would also need check_interval.');
  settings.get('garbage_collector').ignore();
  for (const bound of ['min', 'max']) {
    for (const limit of ['soft', 'hard']) settings.get(`${bound}_gc_interval_when_${limit}_limited`).ignore();
  }

  const read = (unit: string, max: number): { limit: number; spike: number } => {
    const limit = settings.get(`limit_${unit}`).int({ min: 0, max }) ?? 0;
    const spike = settings.get(`spike_limit_${unit}`).int({ min: 0, max });
    if (limit && spike && spike >= limit)
      settings.get(`spike_limit_${unit}`).fail(`must be below limit_${unit}.`);
    return { limit, spike: spike || limit * DEFAULT_SPIKE_SHARE };
  };
  const [fixed, share] = [read('mib', Infinity), read('percentage', 100)];
  if (!fixed.limit && !share.limit) settings.fail('needs limit_mib or limit_percentage.');
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const memoryLimit = fixed.limit
    ? (fixed.limit - fixed.spike) * MEBIBYTE
    : ((share.limit - share.spike) / 100) * available;
  return { traces: noStep, logs: noStep, metrics: noStep, memoryLimit };
};
