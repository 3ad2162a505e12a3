import { closeSync, constants, fstatSync, ftruncateSync, mkdirSync, openSync } from 'node:fs';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { messageOf } from '../../diagnostics/printable.ts';
import { ACCEPTED, type Connection, type Outcome } from '../transport/connection.ts';
import { writeFully } from './write-fully.ts';

const { O_APPEND, O_CREAT, O_TRUNC, O_WRONLY } = constants;

/** Signals may share a file, and a reload opens it again: only the first opening empties it. */
const opened = new Set<string>();

/** Writes each request with one call in append mode, so that the lines of several writers do not mix. */
export function connectToFile(file: string, append: boolean): Connection {
  const absolute = path.resolve(file);
  let descriptor: number | undefined;

  function write(body: Uint8Array): Outcome {
    try {
      if (descriptor === undefined) {
        const empties = !append && isMainThread && !opened.has(absolute);
        mkdirSync(path.dirname(absolute), { recursive: true });
        descriptor = openSync(absolute, O_WRONLY | O_CREAT | O_APPEND | (empties ? O_TRUNC : 0), 0o600);
        opened.add(absolute);
      }
      writeWholeOrNothing(descriptor, body);
      return ACCEPTED;
    } catch (error) {
      return { cause: 'write_failed', detail: messageOf(error), retryable: true };
    }
  }

  // A failure here shows again, and is reported, at the first batch.
  write(new Uint8Array(0));
  return {
    send: (body, done) => done(write(body)),
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}

/** A full disk must not leave half a line for the retry to append to. */
function writeWholeOrNothing(descriptor: number, body: Uint8Array): void {
  const before = fstatSync(descriptor);
  try {
    writeFully(descriptor, body);
  } catch (error) {
    if (before.isFile() && fstatSync(descriptor).size > before.size) ftruncateSync(descriptor, before.size);
    throw error;
  }
}
