import { closeSync, mkdirSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { GuardStats } from './guard-stats.ts';
import { HeapTrend } from './heap-trend.ts';
import { monotonicNow } from './monotonic.ts';

const require = createRequire(import.meta.url);
const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

export interface WatchdogOptions {
  reporter: Reporter;
  stats: GuardStats;
  /** Node's flags, from the command line and NODE_OPTIONS. */
  nodeFlags: string;
  snapshotDirectory?: string;
}

/** Watches V8's own heap figures, so that it works when telemetry does not. Returns the way to stop it. */
export function startWatchdog({
  reporter,
  stats,
  nodeFlags,
  snapshotDirectory,
}: WatchdogOptions): () => void {
  const trend = new HeapTrend();
  // V8's limit includes the young generation, which long-lived objects cannot use.
  const oldSpaceFlag = [...nodeFlags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const oldSpaceLimit = Number(oldSpaceFlag) * 2 ** 20 || Infinity;
  let wantsSnapshot = snapshotDirectory !== undefined;
  const token = {};
  let rearm: NodeJS.Immediate | undefined;
  const arm = (): void => collections.register({}, undefined, token);

  // Only a full collection clears a registered object, so this runs just after each, with no timer.
  const collections = new FinalizationRegistry<void>(() => {
    // Not at once: on a full heap this callback sets off the next collection, and Node would never get to exit.
    rearm = setImmediate(arm).unref();
    const heap = v8().getHeapStatistics();
    const finding = trend.observe(
      heap.used_heap_size,
      Math.min(heap.heap_size_limit, oldSpaceLimit),
      monotonicNow(),
    );
    if (!finding) return;
    stats.heapWarnings++;
    const hint = snapshotDirectory ? '' : ' Set OTEL_NODE_HEAP_SNAPSHOT_DIR to get a heap snapshot.';
    reporter.report(`${finding} Open spans: ${stats.openSpans}.${hint}`);
    if (wantsSnapshot) reporter.report(writeSnapshot(snapshotDirectory!));
    wantsSnapshot = false;
  });
  arm();
  return () => {
    clearImmediate(rearm);
    collections.unregister(token);
  };
}

function writeSnapshot(directory: string): string {
  const file = path.resolve(directory, `heap-${process.pid}-${Date.now()}.heapsnapshot`);
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    // Made first, since V8 would make it readable by all, and it holds every secret in the process.
    closeSync(openSync(file, 'wx', 0o600));
    v8().writeHeapSnapshot(file);
    return `Wrote a heap snapshot to ${file}.`;
  } catch (error) {
    return `Could not write a heap snapshot to ${file}: ${messageOf(error)}`;
  }
}
