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
};
