import { writeSync } from 'node:fs';

const LONGEST_STALL_MS = 1000;
const PAUSE_MS = 2;

/** A pipe takes only as much as its reader has made room for. Throws if the reader stalls. */
export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0, stalled = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
      stalled = 0;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN' || stalled >= LONGEST_STALL_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
      stalled += PAUSE_MS;
    }
  }
}
