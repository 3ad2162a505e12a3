import type { Int, Value, ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { parseInt64 } from '../../runtime/numbers.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { trimSpace } from '../../go/strings.ts';

// Anchored, and no field can hold the character that ends it, so matching is linear.
const WORD = String.raw`([^\t\n\f\r ]+)`;
const QUOTED = String.raw`"([^"\\]*(?:\\[^\n][^"\\]*)*)"`;
const ENTRY = String.raw`^${WORD} ${WORD} ${WORD} \[([^\]]+)\] ${QUOTED} ${WORD} ${WORD}`;
const PATTERNS = { clf: new RegExp(`${ENTRY}$`), combined: new RegExp(`${ENTRY} ${QUOTED} ${QUOTED}$`) };
const ESCAPES: Record<string, string> = {
  '"': '"',
  '\\': '\\',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function unescape(text: string): string {
  return text.replace(/(?:\\x[\da-fA-F]{2})+|\\(["\\bfnrtv])/g, (escape, code?: string) =>
    code === undefined ? decodeUtf8(Buffer.from(escape.replaceAll('\\x', ''), 'hex')) : ESCAPES[code]!,
  );
}

function readInt(text: string, field: string): Int {
  const value = parseInt64(text);
  if (value === undefined) throw new OttlError(`the ${field} of the access log entry is not an integer`);
  return value;
}

export function parseClf(text: string, format: 'clf' | 'combined'): ValueMap {
  const match = PATTERNS[format].exec(trimSpace(text));
  if (match === null) throw new OttlError(`not an access log entry in the "${format}" format`);
  const [, host, identity, user, timestamp, escapedRequest, status, bytes, referer, agent] = match;
  const request = unescape(escapedRequest!);
  const result = new Map<string, Value>([
    ['clf.remote_host', host!],
    ['clf.rfc931', identity!],
    ['clf.auth_user', user!],
    ['clf.timestamp', timestamp!],
    ['clf.request', request],
  ]);
  const [method, uri, ...protocol] = request.split(' ');
  if (protocol.length > 0) {
    result.set('clf.method', method!).set('clf.request_uri', uri!).set('clf.protocol', protocol.join(' '));
  }
  result.set('clf.status', readInt(status!, 'status'));
  if (bytes !== '-') result.set('clf.bytes', readInt(bytes!, 'size'));
  if (format === 'combined')
    result.set('clf.referer', unescape(referer!)).set('clf.user_agent', unescape(agent!));
  return result;
}
