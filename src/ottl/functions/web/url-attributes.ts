import type { ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { parseInt64 } from '../../runtime/numbers.ts';
import { RawMap, rawList } from '../../runtime/values.ts';
import { parseQuery, parseUrl, type UrlParts } from './parse-url.ts';
import { percentDecode, percentEncode } from './percent-encoding.ts';

const UNSAFE_IN_USER = /[^\w.~$&+,;=-]+/g;
const UNSAFE_IN_HOST = /[^\w.~!$&'()*+,;=:[\]<>"-]+/g;
const UNSAFE_IN_PATH = /[^\w.~$&+,/:;=@-]+/g;
const UNSAFE_IN_FRAGMENT = /[^\w.~$&+,/:;=@?!()*-]+/g;
const WELL_ENCODED = /^[\w.~!$&'()*+,/:;=@?[\]%-]*$/;

/** The sender's own encoding is kept if it is a valid one. */
function reencode(text: string, unsafe: RegExp): string {
  return WELL_ENCODED.test(text) ? text : percentEncode(percentDecode(text), unsafe);
}

function userInfoOf({ user, password }: UrlParts): string | undefined {
  if (user === undefined) return undefined;
  const parts = password === undefined ? [user] : [user, password];
  return parts.map((part) => percentEncode(part, UNSAFE_IN_USER)).join(':');
}

function formatUrl(url: UrlParts): string {
  const userInfo = userInfoOf(url);
  const authority = (userInfo === undefined ? '' : `${userInfo}@`) + percentEncode(url.host, UNSAFE_IN_HOST);
  const path = reencode(url.path, UNSAFE_IN_PATH);
  let text = url.scheme === '' ? '' : `${url.scheme}:${url.opaque}`;
  if (authority !== '' || (url.hasAuthority && path !== '')) text += `//${authority}`;
  // Otherwise the first segment would read as a scheme.
  if (text === '' && /^[^/:]*:/.test(path)) text = './';
  text += path;
  if (url.query !== undefined) text += `?${url.query}`;
  return url.fragment === '' ? text : `${text}#${reencode(url.fragment, UNSAFE_IN_FRAGMENT)}`;
}

function queryAttributes(query: string): ValueMap {
  const parameters = new RawMap();
  for (const [name, values] of parseQuery(query)) parameters.set(name, rawList(values));
  return new RawMap(parameters.size === 0 ? [] : [['query', parameters]]);
}

/** The `url.*` attributes of the semantic conventions. A bare `?query` gives its parameters instead. */
export function urlAttributes(text: string): ValueMap {
  if (text === '') throw new OttlError('invalid URL: it is empty');
  if (text.startsWith('?')) return queryAttributes(text.slice(1));
  const url = parseUrl(text);
  const path = percentDecode(url.path);
  const port = url.port === '' ? undefined : parseInt64(url.port);
  if (url.port !== '' && port === undefined) throw new OttlError('invalid URL: the port is too large');
  const optional = {
    'url.port': port,
    'url.extension': (path.includes('.') && path.slice(path.lastIndexOf('.') + 1)) || undefined,
    'url.query': url.query || undefined,
    'url.fragment': percentDecode(url.fragment) || undefined,
    'url.user_info': userInfoOf(url),
    'url.username': url.user || undefined,
    'url.password': url.password,
  };
  const attributes = new RawMap([
    ['url.original', formatUrl(url)],
    ['url.scheme', url.scheme],
    ['url.domain', url.hostname],
    ['url.path', path],
  ]);
  for (const [key, value] of Object.entries(optional)) if (value !== undefined) attributes.set(key, value);
  return attributes;
}
