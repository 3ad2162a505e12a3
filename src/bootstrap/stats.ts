import type { GuardStats } from '../context/guard-stats.ts';
import type { Ledger, SignalStats } from '../diagnostics/ledger.ts';

export interface Stats {
  traces: SignalStats;
  logs: SignalStats;
  metrics: SignalStats;
  guards: GuardStats;
}

export function statsOf({ traces, logs, metrics }: Ledger, guards: GuardStats): Stats {
  return {
    traces: traces.snapshot(),
    logs: logs.snapshot(),
    metrics: metrics.snapshot(),
    guards: { ...guards },
  };
}
