import type { Failure, FailureCause } from './connection.ts';

/** grpc-js passes on only the text of a socket's error, so text is what both protocols are judged by. */
const CAUSES: [RegExp, FailureCause][] = [
  [/ECONNREFUSED|connect ENOENT/, 'refused'],
  [/ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL|Name resolution failed/, 'unreachable'],
  [/ETIMEDOUT/, 'timeout'],
  [/wrong version number|packet length too long/, 'plaintext_port'],
  [/alert (certificate|bad certificate|unknown ca)/, 'client_certificate'],
  [/certificate|altnames/i, 'server_certificate'],
];

export function networkFailure(text: string): Failure {
  const cause = CAUSES.find(([pattern]) => pattern.test(text))?.[1] ?? 'reset';
  // OpenSSL wraps its reason in addresses and source paths.
  const detail = /:SSL routines:[^:]*:([^:]+)/.exec(text)?.[1] ?? text;
  return { cause, detail, retryable: true };
}

export function timeoutFailure(timeout: number): Failure {
  return { cause: 'timeout', detail: `no answer in ${timeout} ms`, retryable: true };
}

/** The cause behind each HTTP status that has one of its own. */
export function causeOfHttpStatus(status: number): FailureCause {
  if (status >= 300 && status < 400) return 'redirected';
  if (status === 401 || status === 403 || status === 407) return 'unauthorized';
  if (status === 404 || status === 405) return 'not_found';
  if (status === 413) return 'too_large';
  if (status === 429) return 'throttled';
  if (status >= 502 && status <= 504) return 'unavailable';
  return status === 400 || status === 422 ? 'invalid' : 'server_error';
}
