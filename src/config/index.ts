import { didYouMean } from '../diagnostics/suggest.ts';
import type { Signal } from '../model/signal.ts';
import { readEnvironment, type Environment } from './environment.ts';
import type { ExporterSettings } from './exporter-settings.ts';
import { exportersOf } from './exporters.ts';
import { VARIABLES, type Values, type VariableName } from './variables/index.ts';
import type { Variable } from './variables/types.ts';

const LONGEST_SHOWN = 80;

export interface Config {
  /** Every variable's value, parsed, or its default. */
  readonly values: Values;
  /** The variables whose value came from the environment. */
  readonly given: ReadonlySet<VariableName>;
  /** One for each variable that was refused, whole or in part. */
  readonly warnings: readonly string[];
  readonly exporters: Readonly<Record<Signal, readonly ExporterSettings[]>>;
  readonly env: Environment;
}

export function readConfig(env: Environment = readEnvironment()): Config {
  const parsed: Record<string, unknown> = {};
  const given = new Set<VariableName>();
  const warnings: string[] = [];
  for (const [name, variable] of Object.entries(VARIABLES) as [VariableName, Variable<unknown>][]) {
    parsed[name] = variable.default;
    const text = env[name]?.trim();
    if (!text) continue;
    try {
      const skipped: string[] = [];
      parsed[name] = Object.freeze(variable.type.parse(text, (problem) => skipped.push(problem)));
      given.add(name);
      if (skipped.length > 0) warnings.push(`${name}: ${skipped.join('; ')}.`);
    } catch (error) {
      const shown = variable.type.secret || text.length > LONGEST_SHOWN ? '' : `="${text}"`;
      warnings.push(`${name}${shown} is ignored: ${(error as Error).message}. The default applies.`);
    }
  }
  const values = Object.freeze(parsed) as Values;
  const exporters = Object.freeze({
    traces: exportersOf(values, 'traces'),
    logs: exportersOf(values, 'logs'),
    metrics: exportersOf(values, 'metrics'),
  });
  return Object.freeze({ values, given, warnings, exporters, env });
}

/** A sentence for each `OTEL_*` name that nothing reads, with a suggestion. */
export function unknownVariables(env: Environment): string[] {
  return Object.keys(env)
    .filter((name) => name.startsWith('OTEL_') && !Object.hasOwn(VARIABLES, name))
    .map(
      (name) => `${name} is not a variable that @org/otel reads.${didYouMean(name, Object.keys(VARIABLES))}`,
    );
}
