import type { ProcessorDefinition } from '../processor.ts';

const DEFAULT_TIMEOUT = 200;
const noStep = (): undefined => undefined;

/** Every exporter batches already, so this only sets how. */
export const configureBatch: ProcessorDefinition = (settings) => {
  const delay = settings.get('timeout').duration() ?? DEFAULT_TIMEOUT;
  const size = settings.get('send_batch_size').int({ min: 0 });
  const maxSize = settings.get('send_batch_max_size').int({ min: 0 });
  if (maxSize && maxSize < (size ?? 8192)) {
    settings.get('send_batch_max_size').fail('must be at least send_batch_size, which is 8192 by default.');
  }
  for (const key of ['metadata_keys', 'metadata_cardinality_limit']) settings.get(key).ignore();
  const maxBatchItems = size || maxSize;
  const batch = { delay: size === 0 ? 0 : delay, ...(maxBatchItems && { maxBatchItems }) };
  return { traces: noStep, logs: noStep, metrics: noStep, batch };
};
