import type { IncomingHttpHeaders } from 'node:http';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const DEFAULT_PORTS = new Map([
  ['http', 80],
  ['https', 443],
]);

export interface Authority {
  readonly address: string;
  readonly port: number | undefined;
}

/** `host`, `host:port`, `[v6]` or `[v6]:port`; anything else is all address. */
export function splitAuthority(text: string, scheme: string | undefined): Authority {
  const match = /^([^:]*|\[[^:]*:[^:]*:.*\])(?::([^:]*))?$/.exec(text);
  if (!match) return { address: text, port: undefined };
  return {
    address: match[1]!,
    port: match[2] === undefined ? DEFAULT_PORTS.get(scheme ?? '') : Number(match[2]),
  };
}

export function isProxied(headers: IncomingHttpHeaders): boolean {
  return (
    headers.forwarded !== undefined ||
    headers['x-forwarded-host'] !== undefined ||
    headers['x-forwarded-for'] !== undefined
  );
}

/** What the proxies say of the first request: RFC 7239's header wins over the `X-Forwarded` ones. */
export function originalPeers(headers: IncomingHttpHeaders): { server?: Authority; client?: string } {
  const hops = headers.forwarded
    ? (require('./forwarded.lazy.ts') as typeof import('./forwarded.lazy.ts')).hopsOf(headers.forwarded)
    : [];
  const named = hops.find((hop) => hop.host) ?? {
    host: first(headers['x-forwarded-host']),
    proto: first(headers['x-forwarded-proto']),
  };
  const client =
    hops.find((hop) => hop.for)?.for ??
    (first(headers['x-forwarded-for']) || undefined)?.split(',', 1)[0]!.trim();
  return {
    server: named.host === undefined ? undefined : splitAuthority(named.host, named.proto),
    client: client === undefined ? undefined : withoutPort(client),
  };
}

function first(value: string | string[] | undefined): string | undefined {
  return Array.isArray(value) ? value[0] : value;
}

function withoutPort(address: string): string {
  if (/^(?:(?:[1-9]\d{0,2}|0)(?:\.|$)){4}$/.test(address) && !address.endsWith('.')) return address;
  return URL.canParse(`http://${address}`)
    ? new URL(`http://${address}`).hostname.replace(/^\[|\]$/g, '')
    : address;
}
