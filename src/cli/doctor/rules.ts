import { createSampler } from '../../bootstrap/sampler.ts';
import type { Config } from '../../config/index.ts';
import { Reporter } from '../../diagnostics/reporter.ts';
import { environmentBlueprint, type Blueprint } from '../../pipeline/blueprint.ts';
import { readDropRules } from '../../pipeline/drop-rules.ts';
import { loadPipelineFile } from '../../pipeline/plan/load.ts';
import { failure, ok, warning, type Finding } from './finding.ts';

/** With no blueprint, the pipeline file did not load. */
export function examineRules(config: Config): { findings: Finding[]; blueprint: Blueprint | undefined } {
  const { values, env } = config;
  const file = values.OTEL_NODE_PIPELINE_FILE;
  const drops = {
    dropSpans: values.OTEL_NODE_DROP_SPANS,
    dropLogs: values.OTEL_NODE_DROP_LOGS,
    dropTraces: values.OTEL_NODE_DROP_TRACES,
  };
  const loaded = file
    ? loadPipelineFile(file, env)
    : { blueprint: environmentBlueprint(), errors: [], notices: [] };
  const notices = [...loaded.notices];
  const reporter = new Reporter({ write: (text) => notices.push(text.replace(/^\[.*?\] /, '').trimEnd()) });
  const errors = [
    ...readDropRules(drops).errors.values(),
    ...loaded.errors,
    ...createSampler(config, reporter).errors,
  ];
  const verdict =
    file || Object.values(drops).some(Boolean)
      ? 'Every rule loads.'
      : 'There are no drop rules and no pipeline file.';
  return {
    blueprint: loaded.errors.length === 0 ? loaded.blueprint : undefined,
    findings: [...notices.map(warning), ...(errors.length > 0 ? errors.map(failure) : [ok(verdict)])],
  };
}
