import { parseArgs } from 'node:util';
import { didYouMean } from '../diagnostics/suggest.ts';
import { UsageError, type Command, type Invocation } from './command.ts';

export function parseArguments(command: Command, args: string[]): Omit<Invocation, 'env'> {
  const options = { ...command.options, help: { type: 'boolean', short: 'h' } } as const;
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const program = command.runsProgram ? tokens.find((token) => token.kind === 'positional') : undefined;
  const end = program?.index ?? args.length;
  for (const token of tokens) {
    if (token.kind !== 'option' || token.index >= end || Object.hasOwn(options, token.name)) continue;
    const known = Object.keys(options).map((name) => `--${name}`);
    throw new UsageError(`Unknown option "${token.rawName}".${didYouMean(`--${token.name}`, known)}`);
  }
  try {
    const { values, positionals } = parseArgs({ args: args.slice(0, end), options, allowPositionals: true });
    return { values, positionals: [...positionals, ...args.slice(end)] };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
