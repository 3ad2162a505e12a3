import type { BatchSettings, RetrySettings } from '../../exporter-settings.ts';
import type { Setting } from '../setting.ts';

const SIZERS = ['requests', 'items', 'bytes'] as const;
const DEFAULT_FLUSH_TIMEOUT = 200;

/** Reads `sending_queue`. There is always a queue, since the app must never wait for an exporter. */
export function readQueue(queue: Setting): BatchSettings {
  if (queue.get('enabled').boolean() === false) queue.get('enabled').ignore();
  for (const key of ['wait_for_result', 'block_on_overflow']) {
    if (queue.get(key).boolean()) queue.get(key).ignore();
  }
  queue.get('num_consumers').ignore();
  const storage = queue.get('storage');
  if (storage.isSet) storage.warn('has no effect. For a queue on disk, set OTEL_NODE_SPOOL_DIR.');

  const sizer = queue.get('sizer').oneOf(SIZERS);
  const size = queue.get('queue_size').int({ min: 1 });
  // No requests come in, so there are none to count.
  if ((sizer ?? 'requests') === 'requests') queue.get('queue_size').ignore();
  return {
    ...(size && sizer === 'items' && { maxQueueItems: size }),
    ...(size && sizer === 'bytes' && { maxQueueBytes: size }),
    ...readBatch(queue.get('batch'), sizer === 'bytes'),
  };
}

function readBatch(batch: Setting, queueCountsBytes: boolean): BatchSettings {
  const delay = batch.get('flush_timeout').duration() ?? DEFAULT_FLUSH_TIMEOUT;
  const sizes = [batch.get('max_size'), batch.get('min_size')];
  const [most, least] = sizes.map((size) => size.int({ min: 0 }));
  const sizer = batch.get('sizer').oneOf(['items', 'bytes']) ?? (queueCountsBytes ? 'bytes' : 'items');
  if (sizer === 'bytes') for (const size of sizes) size.ignore();
  batch.get('partition').ignore();
  const maxBatchItems = sizer === 'items' && (most || least);
  return batch.isWritten ? { delay, ...(maxBatchItems && { maxBatchItems }) } : {};
}

/** Reads `retry_on_failure`. */
export function readRetry(retry: Setting): RetrySettings {
  for (const key of ['multiplier', 'randomization_factor']) retry.get(key).ignore();
  return {
    enabled: retry.get('enabled').boolean(),
    initialInterval: retry.get('initial_interval').duration(),
    maxInterval: retry.get('max_interval').duration(),
    maxElapsed: retry.get('max_elapsed_time').duration(),
  };
}
