import type { ValueMap } from '../../model/value.ts';
import { parseQuery, parseUrl } from '../../ottl/functions/web/parse-url.ts';
import { percentDecode, percentEncode } from '../../ottl/functions/web/percent-encoding.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';

const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** A path stays as it is written, unless it has a character that must be encoded. */
function encodedPath(path: string): string {
  const decoded = percentDecode(path);
  return /^[\w.~$&+,/:;=@!'()*[\]%-]*$/.test(path) ? path : percentEncode(decoded, /[^\w.~$&+,/:;=@-]+/g);
}

/** Parameters that are not valid are left out. */
function readQuery(query: string): ValueMap {
  const isValid = (pair: string): boolean => !/;|%(?![\da-f]{2})/i.test(pair);
  return parseQuery(query.split('&').filter(isValid).join('&'));
}

/** Reads the target of a request, in which `#` has no meaning and a leading `//` starts no host. */
export function parseUri(text: string): ValueMap {
  const isAbsolute = SCHEME.test(text);
  if (!isAbsolute && !/^[/?]|^\*$/.test(text)) throw new OttlError('a URI starts with a scheme, "/" or "?"');
  if (text === '*') return new Map([['path', text]]);
  const url = parseUrl((isAbsolute ? '' : 'relative://') + text.replaceAll('#', '%23'));
  const parts = {
    scheme: isAbsolute ? url.scheme : '',
    user: url.user,
    host: url.hostname,
    port: url.port,
    path: encodedPath(url.path),
  };
  const result: ValueMap = new Map(
    Object.entries(parts).filter((part): part is [string, string] => Boolean(part[1])),
  );
  const query = readQuery(url.query ?? '');
  return query.size > 0 ? result.set('query', query) : result;
}
