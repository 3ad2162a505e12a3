import { createRequire } from 'node:module';
import type { Command } from './command.ts';

const require = createRequire(import.meta.url);

export interface CommandEntry {
  summary: string;
  load(): { command: Command };
}

export const COMMANDS: Record<string, CommandEntry> = {
  dev: {
    summary: 'Run an app and print its traces and logs in the terminal',
    load: () => require('./dev/command.lazy.ts'),
  },
  check: {
    summary: 'Report every error in a pipeline file, or print its graph',
    load: () => require('./check/command.lazy.ts'),
  },
  apply: {
    summary: 'Run OTLP/JSON through the rules and print the result',
    load: () => require('./apply/command.lazy.ts'),
  },
  doctor: {
    summary: 'Check the configuration, the installed libraries and the way to the Collector',
    load: () => require('./doctor/command.lazy.ts'),
  },
};
