import { createRequire } from 'node:module';
import { Reporter } from '../../diagnostics/reporter.ts';
import { UsageError, type Command, type Invocation } from '../command.ts';
import { appEnvironment, caveats } from './app-environment.ts';
import { startApp } from './app-process.ts';
import { Display } from './display.ts';
import { startReceiver } from './receiver.ts';

const help = `Usage: org-otel dev [OPTIONS] -- PROGRAM [ARGUMENTS]

Runs a program with the preload in every Node.js process that it starts, and prints
each trace as a waterfall, with its errors and logs. It ends as the program does.

Options:
  -a, --attributes  Show every attribute of every span
  -q, --quiet       Hide the program's own standard output
  -p, --port PORT   Receive on this port, so that other processes can send too

Examples:
  org-otel dev -- node app.js
  org-otel dev --quiet -- npm start`;

export const command: Command = {
  help,
  options: {
    attributes: { type: 'boolean', short: 'a' },
    quiet: { type: 'boolean', short: 'q' },
    port: { type: 'string', short: 'p' },
  },
  runsProgram: true,
  run,
};

async function run({ values, positionals, env }: Invocation): Promise<number> {
  if (!positionals[0]) throw new UsageError('Name the program to run, as in: org-otel dev -- node app.js');
  const port = parsePort(String(values.port ?? 0));
  const preload = createRequire(import.meta.url).resolve('@org/otel/register');
  const reporter = new Reporter();
  const display = new Display(process.stdout, env, values.attributes === true);
  const receiver = await startReceiver({
    port,
    consume: (batch) => display.consume(batch),
    refused: (status, reason) => reporter.warn(String(status), `Refused a request: ${reason}.`),
  });
  reporter.report(`Traces appear here as they finish. Receiving OTLP/JSON at ${receiver.url}`);
  for (const caveat of caveats(env)) reporter.report(caveat);

  const app = startApp(positionals, appEnvironment(env, receiver.url, preload), values.quiet === true);
  const ending = await app.ended;
  await receiver.close();
  await display.finish();
  if (display.skipped > 0)
    reporter.report(`Left out ${display.skipped} traces and logs: output was too slow.`);
  if (ending.problem) reporter.report(ending.problem);
  else if (display.spanCount === 0) {
    reporter.report('No span arrived. "org-otel doctor" shows the settings and the instrumented libraries.');
  }
  app.follow(ending);
  return ending.code;
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UsageError(`--port takes a number from 0 to 65535, not "${text}".`);
}
