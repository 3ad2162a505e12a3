import type { MessagePort } from 'node:worker_threads';
import type { Outcome, Target } from './connection.ts';

export interface ThreadData {
  port: MessagePort;
  /** Counts the replies, so that a blocked thread can wait for the next. */
  replies: Int32Array;
}

export type ThreadRequest =
  | { type: 'send'; connection: number; target: Target; id: number; body: Uint8Array<ArrayBuffer> }
  | { type: 'close'; connection: number };

export interface ThreadReply {
  id: number;
  outcome: Outcome;
}
