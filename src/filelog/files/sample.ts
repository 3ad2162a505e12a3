import { hash } from 'node:crypto';
import { readSync } from 'node:fs';

/** Some bytes of a file, known by their digest, so that no log text is stored. */
export interface Sample {
  readonly position: number;
  readonly length: number;
  readonly sha256: string;
}

export const TAIL_BYTES = 256;

/** Shorter than `length` only at the end of the file. */
export function readBytes(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = readSync(descriptor, bytes, filled, length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

export function sampleOf(bytes: Buffer, position: number): Sample {
  return { position, length: bytes.length, sha256: hash('sha256', bytes) };
}

/** FNV-1a of the first 0, 1, 2… bytes. */
export function prefixChecksums(bytes: Buffer): Int32Array {
  const checksums = new Int32Array(bytes.length + 1);
  checksums[0] = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++)
    checksums[index + 1] = Math.imul(checksums[index]! ^ bytes[index]!, 0x01000193);
  return checksums;
}

export function hasSample(descriptor: number, { position, length, sha256 }: Sample): boolean {
  return hash('sha256', readBytes(descriptor, position, length)) === sha256;
}

export function bytesBefore(descriptor: number, end: number): Buffer {
  const start = Math.max(0, end - TAIL_BYTES);
  return readBytes(descriptor, start, end - start);
}
