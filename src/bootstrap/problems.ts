import type { Config } from '../config/index.ts';
import { createDiagnostics, type Diagnostics } from '../diagnostics/diagnostics.ts';
import { Reporter } from '../diagnostics/reporter.ts';

export interface Problems {
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

export function diagnosticsFor({ values }: Config): Diagnostics {
  return createDiagnostics(values.OTEL_LOG_LEVEL === 'none' ? { write: () => {} } : {});
}

/** Errors stop export or the process, so no log level hides them. */
export function reportProblems(config: Config, problems: Problems, reporter: Reporter): void {
  const loud = new Reporter();
  const isStrict = config.values.OTEL_NODE_STRICT;
  for (const warning of problems.warnings) (isStrict ? loud : reporter).report(warning);
  for (const error of problems.errors) loud.report(error);
  if (!isStrict || problems.errors.length + problems.warnings.length === 0) return;
  loud.report('Ending the process, since OTEL_NODE_STRICT is true.');
  process.exit(1);
}
