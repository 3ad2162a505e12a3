import { readConfig, type Config } from '../config/index.ts';

import { createDiagnostics } from '../diagnostics/diagnostics.ts';

import { messageOf } from '../diagnostics/printable.ts';
import { Reporter } from '../diagnostics/reporter.ts';
import type { StartOptions } from './options.ts';
import { launchSdk } from './sdk.ts';
import { runningSdk, setRunningSdk } from './shared-state.ts';

export function start(options?: StartOptions): void {
  const running = runningSdk();
  if (running) {
    if (options)
      running.warn(
        'started-twice',
        'start() was given options, but telemetry has started already, so they are ignored. Use start() or the preload, not both.',
      );
    return;
  }
  const config = readConfig();
  const diagnostics = createDiagnostics(config.values.OTEL_LOG_LEVEL === 'none' ? { write: () => {} } : {});
  try {
    setRunningSdk(
      launchSdk(config, options ?? {}, diagnostics, (problems) =>
        reportProblems(config, problems, diagnostics.reporter),
      ),
    );
  } catch (error) {
    reportProblems(
      config,
      {
        errors: [`Telemetry could not start, and the app runs without it: ${messageOf(error)}`],
        warnings: [],
      },
      diagnostics.reporter,
    );
  }
}

/** Errors stop export or the process, so no log level hides them. */
function reportProblems(
  config: Config,
  problems: { errors: readonly string[]; warnings: readonly string[] },
  reporter: Reporter,
): void {
  const loud = new Reporter();
  const isStrict = config.values.OTEL_NODE_STRICT;
  for (const warning of problems.warnings) (isStrict ? loud : reporter).report(warning);
  for (const error of problems.errors) loud.report(error);
  if (!isStrict || problems.errors.length + problems.warnings.length === 0) return;
  loud.report('Ending the process, since OTEL_NODE_STRICT is true.');
  process.exit(1);
}
