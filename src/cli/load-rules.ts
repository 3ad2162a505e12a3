import { readConfig } from '../config/index.ts';
import { printableLines } from '../diagnostics/printable.ts';
import { environmentBlueprint, type Blueprint } from '../pipeline/blueprint.ts';
import type { PipelineOptions } from '../pipeline/contract.ts';
import { readDropRules } from '../pipeline/drop-rules.ts';
import { loadPipelineFile } from '../pipeline/plan/load.ts';
import { UsageError } from './command.ts';

export interface Rules {
  readonly blueprint: Blueprint;
  readonly drops: Pick<PipelineOptions, 'dropSpans' | 'dropLogs' | 'dropTraces'>;
}

/** Loads the file and the OTEL_NODE_DROP_* rules as the preload would. Prints notices, and any errors. */
export function loadRules(givenFile: string | undefined, env: NodeJS.ProcessEnv): Rules | undefined {
  const { values } = readConfig(env);
  const file = givenFile ?? values.OTEL_NODE_PIPELINE_FILE;
  const drops = {
    dropSpans: values.OTEL_NODE_DROP_SPANS,
    dropLogs: values.OTEL_NODE_DROP_LOGS,
    dropTraces: values.OTEL_NODE_DROP_TRACES,
  };
  if (file === undefined && !Object.values(drops).some(Boolean)) {
    throw new UsageError('Name a pipeline file, or set OTEL_NODE_PIPELINE_FILE or an OTEL_NODE_DROP_* rule.');
  }
  const loaded =
    file === undefined
      ? { blueprint: environmentBlueprint(), errors: [], notices: [] }
      : loadPipelineFile(file, env);
  const errors = [...readDropRules(drops).errors.values(), ...loaded.errors];
  const total = errors.length > 0 ? [`${errors.length} ${errors.length === 1 ? 'error' : 'errors'}.`] : [];
  for (const message of [...loaded.notices, ...errors, ...total])
    process.stderr.write(`${printableLines(message)}\n`);
  return loaded.blueprint && errors.length === 0 ? { blueprint: loaded.blueprint, drops } : undefined;
}
