import { percentDecode } from '../../../propagators/shared.ts';
import type { Signal } from '../../model/signal.ts';
import type { Target } from '../transport/connection.ts';

const LONGEST_DETAIL = 200;
const SHORTEST_SECRET = 3;
/** Of the words within a value. Shorter ones, such as `Bearer`, say nothing. */
const SHORTEST_TOKEN = 8;
const NOUNS: Record<Signal, string> = { traces: 'span', logs: 'log record', metrics: 'data point' };

/** What messages say of one signal's exporter. */
export interface Endpoint {
  readonly signal: Signal;
  /** Fit to print: without user, password or query. */
  readonly name: string;
  /** The same for the signals that share a server, whose outage is then told once. */
  readonly server: string;
  /** The exporter's id in the pipeline file. */
  readonly id?: string | undefined;
  readonly target?: Target;
}

export function networkEndpoint(target: Target, id?: string): Endpoint {
  const url = URL.canParse(target.url) ? new URL(target.url) : undefined;
  const origin = url ? `${url.protocol}//${url.host}` : 'an invalid URL';
  const name = origin + (!url || url.pathname === '/' ? '' : url.pathname);
  return { signal: target.signal, name, server: url?.host ? origin : name, id, target };
}

export function localEndpoint(signal: Signal, name: string): Endpoint {
  return { signal, name, server: name };
}

export function countOf(signal: Signal, count: number): string {
  return `${count} ${NOUNS[signal]}${count === 1 ? '' : 's'}`;
}

/** A server's words, cut short, and without any credential of ours that it may have echoed. */
export function withoutSecrets(text: string, { target }: Endpoint): string {
  const secrets = target ? secretsOf(target) : [];
  const masked = secrets.reduce((result, secret) => result.replaceAll(secret, '***'), text);
  const line = masked.replace(/\s+/g, ' ').trim();
  return line.length > LONGEST_DETAIL ? `${line.slice(0, LONGEST_DETAIL)}…` : line;
}

function secretsOf({ headers, url }: Target): string[] {
  const values = Object.values(headers).flatMap(partsOf);
  if (URL.canParse(url)) {
    const { username, password, search, searchParams } = new URL(url);
    values.push(username, password, search, ...searchParams.values());
    // Node sends them decoded.
    const login = Buffer.from(`${percentDecode(username)}:${percentDecode(password)}`).toString('base64');
    if (username || password) values.push(...partsOf(`Basic ${login}`));
  }
  return values
    .flatMap((value) => [value, JSON.stringify(value).slice(1, -1), encodeURIComponent(value.toWellFormed())])
    .filter((value) => value.length >= SHORTEST_SECRET)
    .sort((left, right) => right.length - left.length);
}

/** A server may echo a header whole, or only the token or the login that it read from it. */
function partsOf(value: string): string[] {
  const token = value.slice(value.indexOf(' ') + 1);
  const login = /^basic /i.test(value) ? Buffer.from(token, 'base64').toString() : '';
  const words = value.split(/[\s"',;=]+/).filter((word) => word.length >= SHORTEST_TOKEN);
  return [value, token, login, login.slice(login.indexOf(':') + 1), ...words];
}
