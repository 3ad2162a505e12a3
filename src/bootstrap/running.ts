import { createRequire } from 'node:module';
import { isSdkDisabled } from '../config/environment.ts';
import { createGuardStats } from '../context/guard-stats.ts';
import { createLedger } from '../diagnostics/ledger.ts';
import type { StartOptions } from './options.ts';
import { runningSdk } from './shared-state.ts';
import { statsOf, type Stats } from './stats.ts';

const require = createRequire(import.meta.url);
const sdk = (): typeof import('./start.lazy.ts') =>
  require('./start.lazy.ts') as typeof import('./start.lazy.ts');

/** Starts telemetry, as the preload does. Call it before the app loads its libraries. A second call does nothing. */
export function start(options?: StartOptions): void {
  if (!isSdkDisabled()) sdk().start(options);
}

/** Sends all that has ended so far. Never rejects: what could not be sent is reported, and counted in `stats()`. */
export async function flush(): Promise<void> {
  await runningSdk()?.flush();
}

/** Ends open spans, flushes, and stops exporting for good. The process does this by itself when it ends. */
export async function shutdown(): Promise<void> {
  await runningSdk()?.shutdown();
}

/** What became of every record, and what the guards caught. All zero when telemetry is not running. */
export function stats(): Stats {
  return runningSdk()?.stats() ?? statsOf(createLedger(), createGuardStats());
}
