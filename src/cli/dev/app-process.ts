import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { isatty } from 'node:tty';

const RELAYED: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP', 'SIGUSR2'];
const FROM_KEYBOARD: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
/** The others would dump our core, or mean something else to Node.js. */
const REPEATED: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2', 'SIGKILL'];
const EXIT_NOT_FOUND = 127;
const EXIT_NOT_RUNNABLE = 126;

export interface Ending {
  /** As a shell reports it: 128 plus the signal's number after a signal. */
  code: number;
  signal?: NodeJS.Signals;
  /** Why the program never started. */
  problem?: string;
}

export interface AppProcess {
  ended: Promise<Ending>;
  /** Stops relaying signals, and ends this process by the signal that ended the app, if one did. */
  follow(ending: Ending): void;
}

export function startApp(commandLine: string[], env: NodeJS.ProcessEnv, quiet: boolean): AppProcess {
  const [program = '', ...args] = commandLine;
  // A terminal sends Ctrl-C to the app as well, and many apps take a second one as "stop at once".
  const hasTerminal = [0, 1, 2].some(isatty);
  const relay = (signal: NodeJS.Signals): void => {
    if (!hasTerminal || !FROM_KEYBOARD.includes(signal)) child.kill(signal);
  };
  for (const signal of RELAYED) process.on(signal, relay);
  const child = spawn(program, args, { env, stdio: ['inherit', quiet ? 'ignore' : 'inherit', 'inherit'] });
  const ended = new Promise<Ending>((resolve) => {
    child.on('exit', (code, signal) =>
      resolve(signal ? { code: 128 + constants.signals[signal], signal } : { code: code ?? 0 }),
    );
    child.on('error', (error) => {
      if (child.pid === undefined) resolve(failureToStart(program, error));
    });
  });
  return {
    ended,
    follow({ signal }) {
      for (const relayed of RELAYED) process.off(relayed, relay);
      if (signal && REPEATED.includes(signal)) process.kill(process.pid, signal);
    },
  };
}

function failureToStart(program: string, error: NodeJS.ErrnoException): Ending {
  const isMissing = error.code === 'ENOENT';
  const cause = isMissing ? 'no such program' : error.code === 'EACCES' ? 'not executable' : error.message;
  const hint = /\.[cm]?[jt]s$/.test(program) ? ` Did you mean "node ${program}"?` : '';
  const problem = `Cannot run "${program}": ${cause}.${hint}`;
  return { code: isMissing ? EXIT_NOT_FOUND : EXIT_NOT_RUNNABLE, problem };
}
