import path from 'node:path';
import type { Values } from '../config/variables/index.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { PipelineOptions } from '../pipeline/index.ts';

/** Each applies beside the variable of the same meaning, never in its place. */
export interface Rules {
  /** An OTTL span condition, as `OTEL_NODE_DROP_SPANS`. */
  dropSpans?: string | undefined;
  /** An OTTL log condition, as `OTEL_NODE_DROP_LOGS`. */
  dropLogs?: string | undefined;
  /** An OTTL span condition, as `OTEL_NODE_DROP_TRACES`. */
  dropTraces?: string | undefined;
  /** A path, as `OTEL_NODE_PIPELINE_FILE`. There can be only one. */
  pipelineFile?: string | undefined;
}

export type RuleOptions = Pick<PipelineOptions, 'dropSpans' | 'dropLogs' | 'dropTraces' | 'file'>;

const NAMES = ['dropSpans', 'dropLogs', 'dropTraces', 'pipelineFile'];

/** Throws on what would otherwise leave a rule out, such as a misspelt name. */
export function combineRules(values: Values, rules: Rules): RuleOptions {
  for (const [name, rule] of Object.entries(rules)) {
    if (!NAMES.includes(name)) throw new TypeError(`There is no rule "${name}".${didYouMean(name, NAMES)}`);
    if (rule !== undefined && typeof rule !== 'string')
      throw new TypeError(`The rule ${name} must be a string.`);
  }
  const [file, second] = [values.OTEL_NODE_PIPELINE_FILE, rules.pipelineFile].filter(Boolean);
  if (second && path.resolve(second) !== path.resolve(file!))
    throw new Error(
      `There can be only one pipeline file, but OTEL_NODE_PIPELINE_FILE is ${file} and pipelineFile is ${second}.`,
    );
  return {
    dropSpans: both(values.OTEL_NODE_DROP_SPANS, rules.dropSpans),
    dropLogs: both(values.OTEL_NODE_DROP_LOGS, rules.dropLogs),
    dropTraces: both(values.OTEL_NODE_DROP_TRACES, rules.dropTraces),
    file,
  };
}

function both(first: string | undefined, second: string | undefined): RuleOptions['dropSpans'] {
  return first && second ? [first, second] : first || second;
}
