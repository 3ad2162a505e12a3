import { AlwaysOnSampler } from '@opentelemetry/sdk-trace';
import { spanLimitsOf } from '../../src/bootstrap/limits.ts';
import { readConfig } from '../../src/config/index.ts';
import { createGuards } from '../../src/context/guards.ts';
import { Reporter } from '../../src/diagnostics/reporter.ts';
import { makeResource } from '../../src/model/origin.ts';
import type { SpanRecord } from '../../src/model/span.ts';
import { randomIds } from '../../src/tracing/ids.ts';
import type { TracingSettings } from '../../src/tracing/settings.ts';

/** Settings for a tracer whose records and warnings are collected. */
export function tracingSettings(env = {}, overrides: Partial<TracingSettings> = {}) {
  const config = readConfig({ OTEL_NODE_DISABLED_GUARDS: 'abandoned,watchdog', ...env });
  const records: SpanRecord[] = [];
  const said: string[] = [];
  const reporter = new Reporter({ write: (text) => said.push(text) });
  const settings: TracingSettings = {
    sampler: new AlwaysOnSampler(),
    ids: randomIds,
    limits: spanLimitsOf(config.values),
    hooks: [],
    guards: createGuards(config, reporter),
    resource: { current: makeResource() },
    sink: { spanStarted() {}, consumeSpan: (record) => records.push(record) },
    reporter,
    ...overrides,
  };
  return { settings, records, said };
}
