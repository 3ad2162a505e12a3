import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OTTL_GATES, referenceBinary } from './binaries.ts';
import type { Signal } from './runner.ts';

export interface CollectorOptions {
  /** An object or YAML text, read as a configuration file. */
  config: object | string;
  /** `routing` is the older Collector that has the routing connector. */
  program?: 'collector' | 'routing';
  env?: Record<string, string>;
  /** Feature gates, beside those of OTTL. */
  gates?: string[];
}

export interface Collector {
  /** The base URL of the `otlp` receiver over HTTP, if a pipeline uses it. */
  httpEndpoint: string;
  grpcEndpoint: string;
  /** Posts OTLP/JSON and resolves with the HTTP status. */
  send(signal: Signal, data: object, headers?: Record<string, string>): Promise<number>;
  /** All that the Collector has printed, the `debug` exporter's output included. */
  log(): string;
  /** Shuts down gracefully, which flushes batches and files. */
  stop(): Promise<void>;
}

const READY = 'Everything is ready';
const START_ATTEMPTS = 3;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Merged over the caller's file: it moves the `otlp` receiver to loopback and opens no other port. */
function overrides(httpPort: number, grpcPort: number): object {
  const protocols = {
    http: { endpoint: `127.0.0.1:${httpPort}` },
    grpc: { endpoint: `127.0.0.1:${grpcPort}` },
  };
  return {
    receivers: { otlp: { protocols } },
    service: { telemetry: { metrics: { level: 'none', readers: [] }, logs: { level: 'info' } } },
  };
}

async function launch(options: CollectorOptions, command: string[], override: object) {
  const { config, program = 'collector', env, gates = [] } = options;
  const binary = await referenceBinary(program);
  const folder = mkdtempSync(join(tmpdir(), 'reference-collector-'));
  const file = join(folder, 'config.yaml');
  writeFileSync(file, typeof config === 'string' ? config : JSON.stringify(config));
  const enabledGates = program === 'collector' ? [...OTTL_GATES, ...gates] : gates;
  const child = spawn(
    binary,
    [
      ...command,
      `--config=file:${file}`,
      `--config=yaml:${JSON.stringify(override)}`,
      ...enabledGates.map((gate) => `--feature-gates=${gate}`),
    ],
    { env: { ...process.env, TZ: 'UTC', ...env } },
  );
  const kill = (): boolean => child.kill('SIGKILL');
  process.once('exit', kill);
  let log = '';
  const ready = new Promise<true>((resolve) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        log += text;
        if (log.slice(-text.length - READY.length).includes(READY)) resolve(true);
      });
    }
  });
  const closed = once(child, 'close').then(() => {
    process.off('exit', kill);
    rmSync(folder, { recursive: true });
    return false;
  });
  return { child, ready, closed, log: () => log };
}

/** Starts a real Collector. Rejects with what it printed if it refuses the configuration. */
export async function startCollector(options: CollectorOptions, attempt = 1): Promise<Collector> {
  const [httpPort, grpcPort] = await Promise.all([freePort(), freePort()]);
  const { child, ready, closed, log } = await launch(options, [], overrides(httpPort, grpcPort));
  if (!(await Promise.race([ready, closed]))) {
    const lostItsPort = log().includes('address already in use');
    if (lostItsPort && attempt < START_ATTEMPTS) return startCollector(options, attempt + 1);
    throw new Error(`The Collector did not start:\n${log()}`);
  }
  const httpEndpoint = `http://127.0.0.1:${httpPort}`;
  return {
    httpEndpoint,
    grpcEndpoint: `http://127.0.0.1:${grpcPort}`,
    log,
    async send(signal, data, headers) {
      const response = await fetch(`${httpEndpoint}/v1/${signal}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify(data),
      });
      await response.arrayBuffer();
      return response.status;
    },
    async stop() {
      child.kill('SIGTERM');
      await closed;
    },
  };
}

/** Runs the Collector's `validate`: its complaint, or undefined if it accepts the configuration. */
export async function validateWithCollector(options: CollectorOptions): Promise<string | undefined> {
  const { child, closed, log } = await launch(options, ['validate'], overrides(0, 0));
  await closed;
  return child.exitCode === 0 ? undefined : log();
}
