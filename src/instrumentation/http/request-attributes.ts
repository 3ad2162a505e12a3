import type { Attributes } from '@opentelemetry/api';
import type { IncomingMessage } from 'node:http';
import { isProxied, originalPeers, splitAuthority, type Authority } from './address.ts';
import { parseTarget } from './target.ts';

export const STANDARD_METHODS = [
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'DELETE',
  'CONNECT',
  'OPTIONS',
  'TRACE',
  'PATCH',
  'QUERY',
];

export interface RequestAttributes extends Attributes {
  'http.request.method': string;
  'network.protocol.version': string;
}

/** What a server span says of a request when it begins. */
export function requestReader(
  scheme: string,
  knownMethods: readonly string[],
): (request: IncomingMessage) => RequestAttributes {
  const known = new Set(knownMethods);
  // Nearly every request has the Host of the one before.
  let lastHost: string | undefined;
  let lastAuthority: Authority | undefined;

  return ({ headers, method = 'GET', url = '/', socket, httpVersion }) => {
    if (headers.host !== lastHost) {
      lastHost = headers.host;
      lastAuthority = lastHost ? splitAuthority(lastHost, scheme) : undefined;
    }
    const original = isProxied(headers) ? originalPeers(headers) : undefined;
    const server = original?.server ?? lastAuthority;
    const peer = socket?.remoteAddress;
    const { path, query } = parseTarget(url);
    const reported = known.has(method)
      ? method
      : known.has(method.toUpperCase())
        ? method.toUpperCase()
        : '_OTHER';
    return {
      'http.request.method': reported,
      'url.scheme': scheme,
      'server.address': server?.address,
      'network.peer.address': peer,
      'network.peer.port': socket?.remotePort,
      'network.protocol.version': httpVersion,
      'user_agent.original': headers['user-agent'],
      'url.path': path,
      'url.query': query,
      'client.address': original?.client ?? (peer || undefined),
      'server.port': server?.port,
      'http.request.method_original': reported === method ? undefined : method,
    };
  };
}
