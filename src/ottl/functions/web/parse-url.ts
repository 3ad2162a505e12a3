// URLs as the Collector reads them. WHATWG's `URL` refuses relative ones, and rewrites hosts, ports and paths.
import { isIPv6 } from 'node:net';
import { OttlError } from '../../runtime/errors.ts';
import { percentDecode } from './percent-encoding.ts';

/** The user, password and host are decoded; the path, query and fragment are as written. */
export interface UrlParts {
  scheme: string;
  /** What follows the scheme when that does not start with a slash, as in `mailto:`. */
  opaque: string;
  /** Whether `//` introduced a host, even an empty one. */
  hasAuthority: boolean;
  user: string | undefined;
  password: string | undefined;
  /** With its brackets and port. */
  host: string;
  hostname: string;
  port: string;
  path: string;
  query: string | undefined;
  fragment: string;
}

function invalid(reason: string): never {
  throw new OttlError(`invalid URL: ${reason}`);
}

function cut(text: string, separator: string): [before: string, after: string | undefined] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, undefined] : [text.slice(0, index), text.slice(index + 1)];
}

function decodeHost(text: string): string {
  if (/[ #/?@\\^`{|}]/.test(text)) invalid('the host has a character that no host may have');
  if (/%(?!25)[0-7]/.test(text)) invalid('the host has an encoded ASCII character');
  return percentDecode(text);
}

function decodeIpv6(text: string): string {
  const zoneStart = text.includes('%25') ? text.indexOf('%25') : text.length;
  const address = decodeHost(text.slice(0, zoneStart));
  const zone = percentDecode(text.slice(zoneStart));
  if (!isIPv6(address) || zone === '%' || /[\\^`{|}]/.test(zone))
    invalid('the brackets hold no IPv6 address');
  return address + zone;
}

function readHost(text: string, scheme: string): Pick<UrlParts, 'host' | 'hostname' | 'port'> {
  const isBracketed = text.startsWith('[');
  if (text.includes('[', 1)) invalid('a "[" is inside the host');
  // Other schemes may list several hosts, each with its port.
  const colon = /^https?$/.test(scheme) ? text.indexOf(':') : text.lastIndexOf(':');
  const end = isBracketed ? text.lastIndexOf(']') + 1 : colon < 0 ? text.length : colon;
  const portPart = text.slice(end);
  if (!/^(?::\d*)?$/.test(portPart)) invalid('the host is followed by something other than a port');
  const hostname = isBracketed ? decodeIpv6(text.slice(1, end - 1)) : decodeHost(text.slice(0, end));
  return { host: (isBracketed ? `[${hostname}]` : hostname) + portPart, hostname, port: portPart.slice(1) };
}

function readUser(text: string | undefined): Pick<UrlParts, 'user' | 'password'> {
  if (text === undefined) return { user: undefined, password: undefined };
  if (/[^\w.~!$&'()*+,;=:%@-]/.test(text))
    invalid('the user or password has a character that must be encoded');
  const [user, password] = cut(text, ':');
  return { user: percentDecode(user), password: password && percentDecode(password) };
}

export function parseUrl(text: string): UrlParts {
  const [located, fragment = ''] = cut(text, '#');
  if (/[\0-\x1f\x7f]/.test(located)) invalid('it has a control character');
  const schemePart = /^[a-z][a-z\d+.-]*:/i.exec(located)?.[0] ?? '';
  const scheme = schemePart.slice(0, -1).toLowerCase();
  const [rest, query] = cut(located.slice(schemePart.length), '?');
  if (scheme === '' && cut(rest, '/')[0].includes(':')) invalid('what precedes the ":" is not a scheme');

  const isOpaque = scheme !== '' && !rest.startsWith('/');
  const hasAuthority = rest.startsWith('//') && (scheme !== '' || !rest.startsWith('///'));
  const authority = hasAuthority ? cut(rest.slice(2), '/')[0] : '';
  const at = authority.lastIndexOf('@');
  return {
    scheme,
    opaque: isOpaque ? rest : '',
    hasAuthority,
    ...readUser(at < 0 ? undefined : authority.slice(0, at)),
    ...readHost(authority.slice(at + 1), scheme),
    path: isOpaque ? '' : rest.slice(hasAuthority ? authority.length + 2 : 0),
    query,
    fragment,
  };
}

/** The values of each parameter of a query string without its `?`. */
export function parseQuery(query: string): Map<string, string[]> {
  if (query.includes(';')) invalid('the query has a ";" that is not encoded');
  const parameters = new Map<string, string[]>();
  for (const pair of query.replaceAll('+', ' ').split('&').filter(Boolean)) {
    const [encodedName, value = ''] = cut(pair, '=');
    const name = percentDecode(encodedName);
    const values = parameters.get(name) ?? [];
    values.push(percentDecode(value));
    parameters.set(name, values);
  }
  return parameters;
}
