import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const POLICY_FILE = '/usr/sbin/policy-rc.d';

export const isRoot = process.getuid?.() === 0;

function asRoot(command: string[], input?: string) {
  const [program, ...args] = isRoot ? command : ['sudo', '--non-interactive', ...command];
  execFileSync(program!, args, { input, maxBuffer: 64 * 1024 * 1024 });
}

/** Gives the program that `find` locates, after installing its Debian package if it is missing. */
export function installed(name: string, find: () => string | undefined): string {
  if (!find()) install(name);
  const program = find();
  if (!program)
    throw new Error(`The package ${name} is installed, but its server is not where Debian puts it`);
  return program;
}

export function at(path: string) {
  return () => (existsSync(path) ? path : undefined);
}

function install(name: string) {
  process.stderr.write(`Installing ${name} with apt-get.\n`);
  // Without a policy that forbids it, the package would start a system service, RabbitMQ's on every interface.
  const needsPolicy = !existsSync(POLICY_FILE);
  let hasOurPolicy = false;
  try {
    if (needsPolicy) {
      asRoot(['tee', POLICY_FILE], '#!/bin/sh\nexit 101\n');
      hasOurPolicy = true;
      asRoot(['chmod', '755', POLICY_FILE]);
    }
    const aptGet = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=600'];
    asRoot([...aptGet, 'update']);
    asRoot([...aptGet, 'install', '--yes', '--no-install-recommends', name]);
  } catch (cause) {
    throw new Error(`Cannot install ${name}. Install it yourself, or run this as root or with sudo rights`, {
      cause,
    });
  } finally {
    if (hasOurPolicy) asRoot(['rm', POLICY_FILE]);
  }
}
