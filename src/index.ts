export * from './helpers/index.ts';
export { detached, keepContext } from './context/scopes.ts';
export { flush, shutdown, start, stats } from './bootstrap/running.ts';
export type { StartOptions } from './bootstrap/options.ts';
export type { Stats } from './bootstrap/stats.ts';
export type { GuardStats } from './context/guard-stats.ts';
export type { SignalStats } from './diagnostics/ledger.ts';
