import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Values } from '../config/variables/index.ts';
import type { DetectorName } from '../config/variables/general.ts';
import { randomIds } from '../tracing/ids.ts';
import { containerIdIn } from './container.ts';

type Detected = Record<string, unknown>;

const ARCHITECTURES: Record<string, string> = { x64: 'amd64', arm: 'arm32', ia32: 'x86', ppc: 'ppc32' };
const SYSTEMS: Record<string, string> = { win32: 'windows', sunos: 'solaris' };

/** In rising order of precedence. None uses the network or waits. */
export const LOCAL_DETECTORS = {
  container: () => ({
    'container.id': containerIdIn(textOf('/proc/self/cgroup'), () => textOf('/proc/self/mountinfo')),
  }),
  host: () => ({
    'host.name': os.hostname(),
    'host.arch': ARCHITECTURES[process.arch] ?? process.arch,
    'host.id': (textOf('/etc/machine-id') || textOf('/var/lib/dbus/machine-id')).trim() || undefined,
  }),
  os: () => ({ 'os.type': SYSTEMS[process.platform] ?? process.platform, 'os.version': os.release() }),
  serviceinstance: () => ({ 'service.instance.id': randomUuid() }),
  process: () => ({
    'process.pid': process.pid,
    'process.executable.name': path.basename(process.execPath),
    'process.executable.path': process.execPath,
    'process.runtime.name': 'nodejs',
    'process.runtime.version': process.versions.node,
    'process.runtime.description': 'Node.js',
    // After -e or -p this is an argument, not a script.
    'process.command': path.isAbsolute(process.argv[1] ?? '') ? process.argv[1] : undefined,
    'process.owner': userName(),
  }),
  commandargs: () => ({
    'process.command_args': [process.argv[0], ...process.execArgv, ...process.argv.slice(1)],
  }),
  env: (values: Values) => values.OTEL_RESOURCE_ATTRIBUTES,
} satisfies Partial<Record<DetectorName, (values: Values) => Detected>>;

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function userName(): string | undefined {
  try {
    return os.userInfo().username;
  } catch {
    // A container's user often has no entry in /etc/passwd.
    return undefined;
  }
}

/** Version 4, without loading `node:crypto`. */
function randomUuid(): string {
  return randomIds
    .generateTraceId()
    .replace(/^(.{8})(.{4}).(.{3})(.)(.{3})/, (_all, first, second, third, variant: string, fourth) => {
      return `${first}-${second}-4${third}-${'89ab'[Number.parseInt(variant, 16) & 3]}${fourth}-`;
    });
}
