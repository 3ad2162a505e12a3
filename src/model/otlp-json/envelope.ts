import type { Signal } from '../signal.ts';

/** The names of the three nested lists of a request. */
export const ENVELOPES: Record<Signal, { resources: string; scopes: string; records: string }> = {
  traces: { resources: 'resourceSpans', scopes: 'scopeSpans', records: 'spans' },
  logs: { resources: 'resourceLogs', scopes: 'scopeLogs', records: 'logRecords' },
  metrics: { resources: 'resourceMetrics', scopes: 'scopeMetrics', records: 'metrics' },
};
