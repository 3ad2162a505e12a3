import { combineRules, type Rules } from '../bootstrap/rules-in-code.ts';
import { readConfig } from '../config/index.ts';
import { createDiagnostics } from '../diagnostics/diagnostics.ts';
import { immediateDestination } from '../export/local/immediate.ts';
import type { LogRecord } from '../model/log.ts';
import type { MetricRecord } from '../model/metric.ts';
import { makeResource } from '../model/origin.ts';
import type { SpanRecord } from '../model/span.ts';
import { environmentBlueprint } from '../pipeline/blueprint.ts';
import { readDropRules } from '../pipeline/drop-rules.ts';
import { Engine } from '../pipeline/engine.ts';
import { loadPipelineFile } from '../pipeline/plan/load.ts';

/** The rules as they stand now, and all that has passed them. No exporter is opened and no receiver runs. */
export class Recording {
  readonly spans: SpanRecord[] = [];
  readonly logs: LogRecord[] = [];
  readonly metrics: MetricRecord[] = [];
  /** A span that began before this recording belongs to an earlier test. */
  readonly openSpanIds = new Set<string>();
  readonly diagnostics = createDiagnostics();
  readonly engine: Engine;

  constructor(rules: Rules) {
    const { values, env } = readConfig();
    const combined = combineRules(values, rules);
    const dropRules = readDropRules(combined);
    const { blueprint, errors } = combined.file
      ? loadPipelineFile(combined.file, env)
      : { blueprint: environmentBlueprint(), errors: [] };
    if (!blueprint || dropRules.errors.size > 0)
      throw new Error(
        ['The telemetry rules do not load.', ...dropRules.errors.values(), ...errors].join('\n'),
      );
    const observers = { traces: keepIn(this.spans), logs: keepIn(this.logs), metrics: keepIn(this.metrics) };
    this.engine = new Engine(
      {
        ...combined,
        env,
        diagnostics: this.diagnostics,
        observers,
        resource: makeResource(),
        defaultDestinations: () => [],
        openExporter: (signal) => immediateDestination(signal, 'captured', this.diagnostics, () => {}),
      },
      dropRules,
    );
    this.engine.load({ ...blueprint, sources: [] });
  }
}

function keepIn<Item>(list: Item[]): (records: readonly Item[]) => void {
  return (records) => records.forEach((record) => list.push(record));
}
