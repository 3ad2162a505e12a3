import type { BatchSettings } from '../../config/exporter-settings.ts';
import type { Signal } from '../../model/signal.ts';

const QUEUE_BYTES = 32 * 1024 * 1024;
/** Large enough to make a request's own cost vanish, and far below gRPC's 4 MiB and nginx's 1 MiB. */
const BATCH_BYTES = 512 * 1024;
const DELAYS: Record<Signal, number> = { traces: 5000, logs: 1000, metrics: 0 };

export interface Limits extends Required<BatchSettings> {
  readonly maxBatchBytes: number;
}

/** A queue always has room for more than one batch, so that it can fill while one is in flight. */
export function resolveLimits(signal: Signal, settings: BatchSettings, defaultBatchItems: number): Limits {
  const { delay = DELAYS[signal], maxQueueItems = Infinity, maxQueueBytes = QUEUE_BYTES } = settings;
  return {
    delay,
    maxQueueItems,
    maxQueueBytes,
    maxBatchItems: Math.max(
      1,
      Math.min(settings.maxBatchItems || defaultBatchItems, Math.ceil(maxQueueItems / 2)),
    ),
    maxBatchBytes: Math.min(BATCH_BYTES, maxQueueBytes / 4),
  };
}

export function describeFullQueue(signal: Signal, limits: Limits, heldItems: number): string {
  const variable = signal === 'logs' ? 'OTEL_BLRP_MAX_QUEUE_SIZE' : 'OTEL_BSP_MAX_QUEUE_SIZE';
  return heldItems >= limits.maxQueueItems
    ? `the queue is full at ${limits.maxQueueItems} records. Raise ${variable} or leave it unset`
    : `the queue is full at ${limits.maxQueueBytes} bytes. Check the receiver, or sample more`;
}
