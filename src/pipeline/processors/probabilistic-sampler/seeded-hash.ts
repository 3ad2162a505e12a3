import { KEEP_NONE, toHex56, type Hex56 } from './threshold.ts';

const BUCKETS = 2 ** 14;
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** The `hash_seed` mode decides on 14 bits, with the percentage scaled in single precision. */
export function hashThreshold(percentage: number): Hex56 {
  const kept = Math.trunc(Math.fround(percentage * Math.fround(BUCKETS / 100)));
  return kept === 0 ? KEEP_NONE : toHex56(BigInt(BUCKETS - kept) << 42n);
}

/** FNV-1a of the seed and the bytes, spread over 56 bits so that the top 14 decide. */
export function hashRandomness(seed: number, bytes: Uint8Array): Hex56 {
  let hash = FNV_OFFSET;
  for (let shift = 0; shift < 32; shift += 8) hash = Math.imul(hash ^ ((seed >>> shift) & 0xff), FNV_PRIME);
  for (const byte of bytes) hash = Math.imul(hash ^ byte, FNV_PRIME);
  const bucket = hash & (BUCKETS - 1);
  const filler = (hash >>> 18) ^ ((hash >>> 18) << 10);
  const upper = ((BUCKETS - 1 - bucket) << 14) | (filler >>> 14);
  const lower = ((filler & (BUCKETS - 1)) << 14) | bucket;
  return upper.toString(16).padStart(7, '0') + lower.toString(16).padStart(7, '0');
}
