#!/usr/bin/env node
import manifest from '../../package.json' with { type: 'json' };
import { messageOf, printableLines } from '../diagnostics/printable.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { parseArguments } from './arguments.ts';
import { EXIT_FAILURE, EXIT_USAGE, UsageError } from './command.ts';
import { COMMANDS } from './commands.ts';

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(8)}${summary}`);
  return `Usage: org-otel COMMAND [OPTIONS]

Commands:
${rows.join('\n')}

Options:
  -h, --help     Show this text, or after a command, that command's
  -v, --version  Show the version`;
}

function print(text: string): number {
  process.stdout.write(`${text.trimEnd()}\n`);
  return 0;
}

async function run([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(`${overview()}\n`);
    return EXIT_USAGE;
  }
  if (name === 'help' && args[0] !== undefined) return run([args[0], '--help']);
  if (name === 'help' || name === '--help' || name === '-h') return print(overview());
  if (name === '--version' || name === '-v') return print(manifest.version);
  if (!Object.hasOwn(COMMANDS, name)) {
    const known = [...Object.keys(COMMANDS), '--help', '--version'];
    throw new UsageError(`Unknown command "${name}".${didYouMean(name, known)}`);
  }
  const { command } = COMMANDS[name]!.load();
  const invocation = parseArguments(command, args);
  return invocation.values.help ? print(command.help) : command.run({ ...invocation, env: process.env });
}

function explain(error: unknown, name: string = ''): number {
  process.stderr.write(`org-otel: ${printableLines(messageOf(error))}\n`);
  if (!(error instanceof UsageError)) return EXIT_FAILURE;
  process.stderr.write(`See "org-otel ${Object.hasOwn(COMMANDS, name) ? `${name} ` : ''}--help".\n`);
  return EXIT_USAGE;
}

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = explain(error);
});

const args = process.argv.slice(2);
void run(args)
  .catch((error: unknown) => explain(error, args[0]))
  .then((code) => (process.exitCode ||= code));
