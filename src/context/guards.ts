import type { Context } from '@opentelemetry/api';
import { createRequire } from 'node:module';
import type { Config } from '../config/index.ts';
import type { GuardName } from '../config/variables/guards.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { createGuardStats, type GuardStats } from './guard-stats.ts';
import { GuardedContextManager } from './manager.ts';
import { OpenSpans } from './open-spans.ts';
import { lifeIn } from './span-life.ts';
import { StaleGuard } from './stale-guard.ts';
import { startWatchdog } from './watchdog.ts';

const require = createRequire(import.meta.url);

export interface Guards {
  readonly manager: GuardedContextManager;
  readonly stale: StaleGuard | undefined;
  readonly openSpans: OpenSpans;
  readonly isolatesRequests: boolean;
  readonly releasesSpans: boolean;
  readonly stats: GuardStats;
  stop(): void;
}

export function createGuards({ values, env }: Config, reporter: Reporter, base?: Context): Guards {
  const isOn = (name: GuardName): boolean => !values.OTEL_NODE_DISABLED_GUARDS.includes(name);
  const stats = createGuardStats();
  const leaks = values.OTEL_NODE_CONTEXT_DEBUG
    ? (require('./debug.lazy.ts') as typeof import('./debug.lazy.ts')).traceLeaks(() => {
        const carried = manager.carried();
        return carried !== undefined && lifeIn(carried) !== undefined;
      })
    : undefined;
  const stale = isOn('stale_context')
    ? new StaleGuard({
        grace: values.OTEL_NODE_CONTEXT_GRACE,
        reporter,
        stats,
        describeCarrier: leaks?.describeCarrier,
      })
    : undefined;
  const manager: GuardedContextManager = new GuardedContextManager(stale, base);
  const maxAge = isOn('abandoned') ? values.OTEL_NODE_SPAN_MAX_AGE : Infinity;
  const openSpans = new OpenSpans({ maxAge, reporter, stats, captureStack: leaks?.captureStack });
  const nodeFlags = `${env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const stopWatchdog = isOn('watchdog')
    ? startWatchdog({ reporter, stats, nodeFlags, snapshotDirectory: values.OTEL_NODE_HEAP_SNAPSHOT_DIR })
    : undefined;
  return {
    manager,
    stale,
    openSpans,
    isolatesRequests: isOn('isolation'),
    releasesSpans: isOn('retention'),
    stats,
    stop() {
      openSpans.stop();
      stopWatchdog?.();
      leaks?.stop();
    },
  };
}
