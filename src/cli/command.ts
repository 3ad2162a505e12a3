import type { ParseArgsConfig } from 'node:util';

export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;

export interface Invocation {
  /** By long name. Each has the type that its entry in `options` gives it. */
  values: Record<string, string | boolean | (string | boolean)[] | undefined>;
  positionals: string[];
  env: NodeJS.ProcessEnv;
}

export interface Command {
  /** All that `org-otel NAME --help` prints, starting with a "Usage:" line. */
  help: string;
  /** As `util.parseArgs` takes them. `--help` is added for every command. */
  options: NonNullable<ParseArgsConfig['options']>;
  /** The first positional and all that follows it is another program's command line, and is not parsed. */
  runsProgram?: boolean;
  /** Gives the exit code. */
  run(invocation: Invocation): number | Promise<number>;
}

/** The command line is wrong: printed with a pointer to the help, and the exit code is 2. */
export class UsageError extends Error {}
