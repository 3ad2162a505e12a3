import type { OtlpProtocol, TlsSettings } from '../../config/exporter-settings.ts';
import type { Signal } from '../../model/signal.ts';

/** Where and how to send. Plain data, since it crosses to the sending thread. */
export interface Target {
  readonly signal: Signal;
  readonly protocol: OtlpProtocol | 'zipkin';
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly compression: 'gzip' | 'none';
  readonly timeout: number;
  readonly tls: TlsSettings;
}

export type FailureCause =
  | 'refused'
  | 'unreachable'
  | 'timeout'
  | 'reset'
  | 'grpc_port'
  | 'http_port'
  | 'tls_port'
  | 'plaintext_port'
  | 'server_certificate'
  | 'client_certificate'
  | 'bad_settings'
  | 'unauthorized'
  | 'not_found'
  | 'redirected'
  | 'too_large'
  | 'invalid'
  | 'throttled'
  | 'unavailable'
  | 'server_error'
  | 'write_failed';

export interface Failure {
  readonly cause: FailureCause;
  /** The status or the system's error. It may hold the server's words, so it is not yet fit to print. */
  readonly detail: string;
  readonly retryable: boolean;
  /** How long the server asked us to wait, in milliseconds. */
  readonly retryAfter?: number | undefined;
}

/** `rejected` and `warning` are those of a partial success. */
export interface Acceptance {
  readonly rejected: number;
  readonly warning: string;
}

export type Outcome = Acceptance | Failure;

export const ACCEPTED: Acceptance = { rejected: 0, warning: '' };

export interface Connection {
  /** Calls `done` exactly once, perhaps at once, and never throws. */
  send(body: Uint8Array<ArrayBuffer>, done: (outcome: Outcome) => void): void;
  close(): void;
}

/** One protocol's client. It takes over the body's buffer, and rejects only for settings that cannot work. */
export interface Client {
  send(body: Uint8Array<ArrayBuffer>): Promise<Outcome>;
  close(): void;
}

export function isFailure(outcome: Outcome): outcome is Failure {
  return 'cause' in outcome;
}

/** Sending the same bytes again cannot mend it, and it says nothing of the server's health. */
export function isFaultOfData({ cause }: Failure): boolean {
  return cause === 'invalid' || cause === 'too_large';
}

/** Gives a buffer's memory back now, where Node can, and not at some later garbage collection. */
export function release(body: Uint8Array<ArrayBuffer>): void {
  if (typeof body.buffer.transfer === 'function') body.buffer.transfer(0);
}
