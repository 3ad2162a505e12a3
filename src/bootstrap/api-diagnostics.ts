import { diag, DiagLogLevel } from '@opentelemetry/api';
import { format } from 'node:util';
import type { Reporter } from '../diagnostics/reporter.ts';

/** To stderr, unlike upstream's console logger, which puts info and debug lines into the app's stdout. */
export function reportApiDiagnostics(level: string, reporter: Reporter): void {
  const say =
    (label: string) =>
    (...parts: unknown[]): void =>
      reporter.report(`${label}: ${format(...parts)}`);
  diag.setLogger(
    {
      error: say('error'),
      warn: say('warn'),
      info: say('info'),
      debug: say('debug'),
      verbose: say('verbose'),
    },
    {
      logLevel: DiagLogLevel[level.toUpperCase() as keyof typeof DiagLogLevel],
      suppressOverrideMessage: true,
    },
  );
}
