import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Server {
  url: string;
  /** Every port that it listens on. */
  ports: number[];
  stop(): Promise<void>;
}

const START_TIMEOUT = 240_000;
const STOP_TIMEOUT = 30_000;

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Starts a server in a temporary folder, which goes when the server stops or fails to start. */
export async function inFolder(name: string, start: (folder: string) => Promise<Server>): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), `org-otel-${name}-`));
  const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  try {
    const server = await start(folder);
    return { ...server, stop: () => server.stop().finally(remove) };
  } catch (error) {
    remove();
    throw error;
  }
}

/** Runs a program in a process group of its own until it prints `ready`. Gives the way to stop it. */
export async function launch(
  program: string,
  args: string[],
  {
    ready,
    stopSignal = 'SIGTERM',
    ...options
  }: SpawnOptions & { ready: RegExp; stopSignal?: NodeJS.Signals },
): Promise<() => Promise<void>> {
  const child = spawn(program, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const killGroup = () => {
    if (child.pid && child.exitCode === null && child.signalCode === null)
      process.kill(-child.pid, 'SIGKILL');
  };
  process.once('exit', killGroup);
  let log = '';
  const isReady = new Promise<boolean>((resolve) => {
    for (const stream of [child.stdout!, child.stderr!]) {
      stream.setEncoding('utf8').on('data', (text) => ready.test((log += text)) && resolve(true));
    }
  });
  const deadline = setTimeout(killGroup, START_TIMEOUT);
  const hasStarted = await Promise.race([isReady, closed.then(() => false)]).finally(() =>
    clearTimeout(deadline),
  );
  if (!hasStarted) throw new Error(`${program} did not start:\n${log}`);

  return async () => {
    child.kill(stopSignal);
    const patience = setTimeout(killGroup, STOP_TIMEOUT);
    await closed;
    clearTimeout(patience);
    process.off('exit', killGroup);
  };
}

/** Where the kernel says that something listens on `port`: `loopback`, or else the address in its hex. */
export function listenersOn(port: number): string[] {
  const loopback = ['0100007F', '00000000000000000000000001000000'];
  const LISTENING = '0A';
  return ['/proc/net/tcp', '/proc/net/tcp6']
    .filter((file) => existsSync(file))
    .flatMap((file) => readFileSync(file, 'utf8').trim().split('\n').slice(1))
    .map((row) => row.trim().split(/[\s:]+/))
    .filter(([, , localPort, , , state]) => state === LISTENING && parseInt(localPort!, 16) === port)
    .map(([, address]) => (loopback.includes(address!) ? 'loopback' : address!));
}
