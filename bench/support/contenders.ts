import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };

const root = path.resolve(import.meta.dirname, '../..');
const cache = path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'), 'org-otel', 'bench');
const {
  express,
  pino,
  '@opentelemetry/api': api,
  '@opentelemetry/auto-instrumentations-node': upstream,
} = manifest.devDependencies;

export interface Contender {
  name: string;
  packages: string[];
  preload?: string;
  env(receiverUrl: string, sampleRate: number): Record<string, string>;
}

function otlpEnv(receiverUrl: string, sampleRate: number): Record<string, string> {
  return {
    OTEL_EXPORTER_OTLP_ENDPOINT: receiverUrl,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
    OTEL_NODE_RESOURCE_DETECTORS: 'env,host,os,process,serviceinstance',
    ...(sampleRate < 1 && {
      OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
      OTEL_TRACES_SAMPLER_ARG: `${sampleRate}`,
    }),
  };
}

export const CONTENDERS: Contender[] = [
  { name: 'bare', packages: [], env: () => ({}) },
  { name: 'ours', packages: [`@opentelemetry/api@${api}`], preload: '@org/otel/register', env: otlpEnv },
  {
    name: 'upstream',
    packages: [`@opentelemetry/api@${api}`, `@opentelemetry/auto-instrumentations-node@${upstream}`],
    preload: '@opentelemetry/auto-instrumentations-node/register',
    env: otlpEnv,
  },
  {
    name: 'elastic',
    packages: ['@opentelemetry/api@1.9.1', '@elastic/opentelemetry-node@1.18.0'],
    preload: '@elastic/opentelemetry-node',
    // Elastic leaves log sending off, where the others have it on.
    env: (...given) => ({ ...otlpEnv(...given), ELASTIC_OTEL_NODE_ENABLE_LOG_SENDING: 'true' }),
  },
  {
    name: 'dd-trace',
    packages: ['@opentelemetry/api@1.9.1', 'dd-trace@6.24.0'],
    preload: 'dd-trace/init',
    env: (receiverUrl, sampleRate) => ({
      DD_TRACE_AGENT_URL: receiverUrl,
      DD_INSTRUMENTATION_TELEMETRY_ENABLED: 'false',
      DD_REMOTE_CONFIGURATION_ENABLED: 'false',
      DD_CRASHTRACKING_ENABLED: 'false',
      DD_TRACE_STARTUP_LOGS: 'false',
      ...(sampleRate < 1 && { DD_TRACE_SAMPLE_RATE: `${sampleRate}` }),
    }),
  },
];

function npm(folder: string, ...args: string[]): string {
  return execFileSync('npm', args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}

/** Each contender gets a folder of its own, outside the project. Ours is built, packed and installed afresh. */
export function install({ name, packages }: Contender): string {
  const wanted = [`express@${express}`, `pino@${pino}`, ...packages];
  const folder = path.join(cache, [name, ...wanted.map((item) => item.split('@').at(-1))].join('-'));
  if (!existsSync(path.join(folder, 'package-lock.json'))) {
    console.error(`Installing ${name}…`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'package.json'), '{ "name": "bench-app" }');
    npm(folder, 'install', '--ignore-scripts', ...wanted);
  }
  if (name === 'ours') {
    npm(root, 'run', 'build:code');
    npm(root, 'pack', '--ignore-scripts', '--pack-destination', folder);
    rmSync(path.join(folder, 'node_modules/@org'), { recursive: true, force: true });
    npm(folder, 'install', '--ignore-scripts', `./org-otel-${manifest.version}.tgz`);
  }
  cpSync(path.join(root, 'bench/apps'), folder, { recursive: true });
  return folder;
}
