import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';

export interface Reading {
  cpu: number;
  rss: number;
  heap: number;
  longestStall: number;
}

/** Starts one of bench/apps, and talks to its control.cjs. */
export async function launch(folder: string, args: string[], env: Record<string, string>) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(OTEL_|DD_|ELASTIC_|NODE_)/.test(name));
  const began = performance.now();
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env: { ...Object.fromEntries(inherited), NODE_ENV: 'production', ...env },
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    timeout: 30 * 60_000,
    killSignal: 'SIGKILL',
  });
  const exited = once(child, 'exit');
  const control = child.stdio[3] as Duplex;
  const lines = createInterface(control)[Symbol.asyncIterator]();
  const answer = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`node ${args.join(' ')} ended early`);
    return JSON.parse(value);
  };
  const port: number = await answer();
  return {
    port,
    startUp: performance.now() - began,
    read(command: 'read' | 'collect' = 'read'): Promise<Reading> {
      control.write(command);
      return answer();
    },
    /** Closes the server, so that the app flushes and ends by itself. */
    async stop() {
      control.end();
      const timer = setTimeout(() => child.kill('SIGKILL'), 15_000);
      await exited;
      clearTimeout(timer);
    },
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
