import { readEffectiveConfig } from '../config/declarative/index.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { StartOptions } from './options.ts';
import { diagnosticsFor, reportProblems, type Problems } from './problems.ts';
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
  const config = readEffectiveConfig();
  if (config.values.OTEL_SDK_DISABLED) return;
  const diagnostics = diagnosticsFor(config);
  const report = (problems: Problems): void => reportProblems(config, problems, diagnostics.reporter);
  if (config.errors.length > 0) return report(config);
  for (const notice of config.file?.notices ?? []) diagnostics.reporter.report(notice);
  try {
    setRunningSdk(launchSdk(config, options ?? {}, diagnostics, report));
  } catch (error) {
    report({
      errors: [`Telemetry could not start, and the app runs without it: ${messageOf(error)}`],
      warnings: [],
    });
  }
}
