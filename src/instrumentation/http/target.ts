/** Query parameters that sign a request, by the semantic conventions. */
const SIGNATURES = [
  'sig',
  'Signature',
  'AWSAccessKeyId',
  'X-Goog-Signature',
  'X-Amz-Signature',
  'X-Amz-Credential',
  'X-Amz-Security-Token',
];

// What a URL parser would leave as it is: no dot segments, no second leading slash, nothing to escape.
const PLAIN_PATH = /^\/(?!\/)[\w\-~!$&'()*+,;=:@/.]*$/;
const PLAIN_QUERY = /^[\w*.+-]+=[\w*.+-]*(?:&[\w*.+-]+=[\w*.+-]*)*$/;
const MAY_BE_SIGNED = /sig=|Signature=|AWSAccessKeyId=|X-Amz-/;

export interface Target {
  readonly path: string | undefined;
  readonly query: string | undefined;
}

/** The path and the redacted query of a request line, normalised as a URL is. */
export function parseTarget(target: string): Target {
  const mark = target.indexOf('?');
  const path = mark < 0 ? target : target.slice(0, mark);
  if (PLAIN_PATH.test(path) && !path.includes('/.')) {
    if (mark < 0) return { path, query: undefined };
    const query = target.slice(mark + 1);
    if (PLAIN_QUERY.test(query) && !MAY_BE_SIGNED.test(query)) return { path, query };
  }
  if (!URL.canParse(target, 'http://localhost')) return { path: undefined, query: undefined };
  const { pathname, search } = new URL(target, 'http://localhost');
  if (!search) return { path: pathname, query: undefined };
  const parameters = new URLSearchParams(search.slice(1));
  for (const name of SIGNATURES) if (parameters.has(name)) parameters.set(name, 'REDACTED');
  return { path: pathname, query: parameters.toString() };
}
