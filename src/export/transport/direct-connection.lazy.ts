import { createRequire } from 'node:module';
import { messageOf } from '../../diagnostics/printable.ts';
import {
  isFailure,
  type Client,
  type Connection,
  type Failure,
  type Outcome,
  type Target,
} from './connection.ts';

const require = createRequire(import.meta.url);
const DIAGNOSIS_LIFETIME_MS = 30_000;
/** The connection itself is sound after these. */
const ANSWERS = new Set(['throttled', 'unavailable', 'invalid', 'too_large', 'server_error']);

/** Sends from the calling thread. After a failure the next request gets a new client, and so a new look-up. */
export function connectDirectly(target: Target): Connection {
  let current: { client: Client; requests: number } | undefined;
  let hasBeenAccepted = false;
  let diagnosis: { at: number; cause: Promise<Failure['cause'] | undefined> } | undefined;

  async function attempt(body: Uint8Array<ArrayBuffer>): Promise<Outcome> {
    const used = (current ??= { client: createClient(target), requests: 0 });
    used.requests++;
    try {
      const outcome = await used.client.send(body);
      if (isFailure(outcome) && !ANSWERS.has(outcome.cause) && current === used) current = undefined;
      return outcome;
    } finally {
      if (--used.requests === 0 && current !== used) used.client.close();
    }
  }

  async function explain(outcome: Outcome): Promise<Outcome> {
    hasBeenAccepted ||= !isFailure(outcome);
    if (hasBeenAccepted || !isFailure(outcome) || outcome.cause !== 'reset') return outcome;
    if (!diagnosis || performance.now() - diagnosis.at > DIAGNOSIS_LIFETIME_MS) {
      const { findMixUp } = require('./mix-up.lazy.ts') as typeof import('./mix-up.lazy.ts');
      diagnosis = { at: performance.now(), cause: findMixUp(target) };
    }
    return { ...outcome, cause: (await diagnosis.cause) ?? outcome.cause };
  }

  return {
    send(body, done) {
      // A certificate file may yet appear, so the batch is kept.
      const refuse = (error: unknown): Failure => ({
        cause: 'bad_settings',
        detail: messageOf(error),
        retryable: true,
      });
      void attempt(body).then(explain).catch(refuse).then(done);
    },
    close() {
      if (current?.requests === 0) current.client.close();
      current = undefined;
    },
  };
}

function createClient(target: Target): Client {
  return target.protocol === 'grpc'
    ? (require('./grpc-client.lazy.ts') as typeof import('./grpc-client.lazy.ts')).createGrpcClient(target)
    : (require('./http-client.lazy.ts') as typeof import('./http-client.lazy.ts')).createHttpClient(target);
}
