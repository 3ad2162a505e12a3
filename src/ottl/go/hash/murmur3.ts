// MurmurHash3 with a seed of zero. Digests are little-endian.
import { rotateLeft, wrap, xorShift } from './uint64.ts';

const FIRST_FACTOR = 0x87c37b91114253d5n;
const SECOND_FACTOR = 0x4cf5ad432745937fn;

/** The bytes after the last whole block, padded with zeros, which mix in as nothing. */
function tailOf(input: Buffer, blockSize: number): Buffer {
  const tail = Buffer.alloc(blockSize);
  input.copy(tail, 0, input.length - (input.length % blockSize));
  return tail;
}

export function murmur3Hash32(input: Buffer): Buffer {
  const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
  const scramble = (word: number): number => Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

  let hash = 0;
  for (let offset = 0; offset + 4 <= input.length; offset += 4) {
    hash = (Math.imul(rotate(hash ^ scramble(input.readInt32LE(offset)), 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= scramble(tailOf(input, 4).readInt32LE()) ^ input.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);

  const digest = Buffer.alloc(4);
  digest.writeInt32LE(hash ^ (hash >>> 16));
  return digest;
}

/** The x64 variant. */
export function murmur3Hash128(input: Buffer): Buffer {
  const scrambleFirst = (word: bigint): bigint =>
    wrap(rotateLeft(wrap(word * FIRST_FACTOR), 31n) * SECOND_FACTOR);
  const scrambleSecond = (word: bigint): bigint =>
    wrap(rotateLeft(wrap(word * SECOND_FACTOR), 33n) * FIRST_FACTOR);

  let first = 0n;
  let second = 0n;
  for (let offset = 0; offset + 16 <= input.length; offset += 16) {
    first = rotateLeft(first ^ scrambleFirst(input.readBigUInt64LE(offset)), 27n);
    first = wrap((first + second) * 5n + 0x52dce729n);
    second = rotateLeft(second ^ scrambleSecond(input.readBigUInt64LE(offset + 8)), 31n);
    second = wrap((second + first) * 5n + 0x38495ab5n);
  }
  const tail = tailOf(input, 16);
  first ^= scrambleFirst(tail.readBigUInt64LE(0)) ^ BigInt(input.length);
  second ^= scrambleSecond(tail.readBigUInt64LE(8)) ^ BigInt(input.length);
  [first, second] = [finish(wrap(first + second)), finish(wrap(first + 2n * second))];

  const digest = Buffer.alloc(16);
  digest.writeBigUInt64LE(wrap(first + second), 0);
  digest.writeBigUInt64LE(wrap(first + 2n * second), 8);
  return digest;
}

function finish(hash: bigint): bigint {
  const mixed = wrap(xorShift(hash, 33n) * 0xff51afd7ed558ccdn);
  return xorShift(wrap(xorShift(mixed, 33n) * 0xc4ceb9fe1a85ec53n), 33n);
}
