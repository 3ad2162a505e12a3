import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Target } from '../transport/connection.ts';

const NAME =
  /^(?<base>(?<destination>[\da-f]{16})-(?<created>\d{13})-[\da-f]{16}-(?<items>\d+)-(?<bytes>\d+)\.spool)(?:\.(?<state>writing|sending)-(?<host>[\da-f]{8})-(?<pid>\d+)-(?<until>\d+))?$/;
const THIS_HOST = digest(hostname() + processNamespace()).slice(0, 8);
const WRITER = randomBytes(4).toString('hex');
let written = 0;

/** All that a scan needs is in a file's name, so that it opens none. */
export interface Entry {
  name: string;
  /** The name of the file while nobody holds it. */
  base: string;
  destination: string;
  created: number;
  items: number;
  bytes: number;
  holder?: { state: string; host: string; pid: number; until: number };
}

/** The headers count, since they often choose the tenant. Nothing of them can be read back from it. */
export function destinationKey({ signal, protocol, url, headers }: Target): string {
  const sorted = Object.entries(headers).map(([name, value]) => `${name.toLowerCase()}:${value}`);
  return digest(JSON.stringify([signal, protocol, url, sorted.sort()])).slice(0, 16);
}

export function newName(destination: string, items: number, bytes: number): string {
  const unique = WRITER + (written++ >>> 0).toString(16).padStart(8, '0');
  return `${destination}-${String(Date.now()).padStart(13, '0')}-${unique}-${items}-${bytes}.spool`;
}

export function heldName(base: string, state: 'writing' | 'sending', duration: number): string {
  return `${base}.${state}-${THIS_HOST}-${process.pid}-${Math.ceil(Date.now() + duration)}`;
}

export function parseName(name: string): Entry | undefined {
  const parts = NAME.exec(name)?.groups;
  if (!parts) return undefined;
  const { base = '', destination = '', state, host = '' } = parts;
  return {
    name,
    base,
    destination,
    created: Number(parts.created),
    items: Number(parts.items),
    bytes: Number(parts.bytes),
    ...(state && { holder: { state, host, pid: Number(parts.pid), until: Number(parts.until) } }),
  };
}

/** A hold ends with its process, where we can see that process, and otherwise when its time is up. */
export function isFree({ holder }: Entry): boolean {
  if (!holder || holder.until < Date.now()) return true;
  if (holder.host !== THIS_HOST) return false;
  try {
    process.kill(holder.pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** The containers of a pod share a host name but not their process ids. */
function processNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
