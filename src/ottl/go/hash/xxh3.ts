import { rotateLeft, wrap, xorShift } from './uint64.ts';
import {
  accumulate,
  avalanche,
  avalancheXxh64,
  foldedProduct,
  mergeLanes,
  mix16,
  MIX_PRIME_2,
  packTiny,
  PRIME32_2,
  PRIME64_1,
  PRIME64_2,
  PRIME64_4,
  secretPair32,
  secretPair64,
  swapBytes,
} from './xxh3-core.ts';

type Halves = [low: bigint, high: bigint];

export function xxh3Hash64(input: Buffer): bigint {
  const { length } = input;
  const size = BigInt(length);
  if (length === 0) return avalancheXxh64(secretPair64(56));
  if (length <= 3) return avalancheXxh64(packTiny(input) ^ secretPair32(0));
  if (length <= 8) {
    const keyed =
      ((BigInt(input.readUInt32LE(0)) << 32n) | BigInt(input.readUInt32LE(length - 4))) ^ secretPair64(8);
    const mixed = wrap((keyed ^ rotateLeft(keyed, 49n) ^ rotateLeft(keyed, 24n)) * MIX_PRIME_2);
    return xorShift(wrap((mixed ^ ((mixed >> 35n) + size)) * MIX_PRIME_2), 28n);
  }
  if (length <= 16) {
    const first = input.readBigUInt64LE(0) ^ secretPair64(24);
    const last = input.readBigUInt64LE(length - 8) ^ secretPair64(40);
    return avalanche(size + swapBytes(first) + last + foldedProduct(first, last));
  }
  let hash = size * PRIME64_1;
  if (length > 240) return mergeLanes(accumulate(input), 11, hash);
  if (length <= 128) {
    for (let offset = 0; 2 * offset < length; offset += 16) {
      hash += mix16(input, offset, 2 * offset) + mix16(input, length - offset - 16, 2 * offset + 16);
    }
    return avalanche(hash);
  }
  for (let offset = 0; offset < 128; offset += 16) hash += mix16(input, offset, offset);
  hash = avalanche(hash);
  for (let offset = 128; offset + 16 <= length; offset += 16) hash += mix16(input, offset, offset - 125);
  return avalanche(hash + mix16(input, length - 16, 119));
}

export function xxh3Hash128(input: Buffer): bigint {
  const [low, high] = hashHalves(input);
  return (high << 64n) | low;
}

function hashHalves(input: Buffer): Halves {
  const { length } = input;
  if (length === 0) return [avalancheXxh64(secretPair64(64)), avalancheXxh64(secretPair64(80))];
  if (length <= 3) return hashUpTo3(input);
  if (length <= 8) return hashUpTo8(input);
  if (length <= 16) return hashUpTo16(input);
  if (length <= 240) return hashUpTo240(input);
  const lanes = accumulate(input);
  return [
    mergeLanes(lanes, 11, BigInt(length) * PRIME64_1),
    mergeLanes(lanes, 117, ~(BigInt(length) * PRIME64_2)),
  ];
}

function hashUpTo3(input: Buffer): Halves {
  const packed = packTiny(input);
  const swapped = swapBytes(packed) >> 32n;
  const rotated = BigInt.asUintN(32, swapped << 13n) | (swapped >> 19n);
  return [avalancheXxh64(packed ^ secretPair32(0)), avalancheXxh64(rotated ^ secretPair32(8))];
}

function hashUpTo8(input: Buffer): Halves {
  const { length } = input;
  const keyed =
    ((BigInt(input.readUInt32LE(length - 4)) << 32n) | BigInt(input.readUInt32LE(0))) ^ secretPair64(16);
  const product = keyed * (PRIME64_1 + BigInt(4 * length));
  const high = wrap((product >> 64n) + (product << 1n));
  const low = wrap(product) ^ (high >> 3n);
  return [xorShift(wrap(xorShift(low, 35n) * MIX_PRIME_2), 28n), avalanche(high)];
}

function hashUpTo16(input: Buffer): Halves {
  const last = input.readBigUInt64LE(input.length - 8);
  const keyedLast = last ^ secretPair64(48);
  const product = (input.readBigUInt64LE(0) ^ last ^ secretPair64(32)) * PRIME64_1;
  const high = wrap((product >> 64n) + keyedLast + BigInt.asUintN(32, keyedLast) * (PRIME32_2 - 1n));
  const low = wrap(product + (BigInt(input.length - 1) << 54n)) ^ swapBytes(high);
  const mixed = low * PRIME64_2;
  return [avalanche(mixed), avalanche((mixed >> 64n) + high * PRIME64_2)];
}

function hashUpTo240(input: Buffer): Halves {
  const { length } = input;
  let low = BigInt(length) * PRIME64_1;
  let high = 0n;
  const sumAt = (offset: number): bigint => input.readBigUInt64LE(offset) + input.readBigUInt64LE(offset + 8);
  const mix32 = (first: number, second: number, secretOffset: number): void => {
    low = wrap((low + mix16(input, first, secretOffset)) ^ sumAt(second));
    high = wrap((high + mix16(input, second, secretOffset + 16)) ^ sumAt(first));
  };

  if (length <= 128) {
    for (let round = (length - 1) >> 5; round >= 0; round--)
      mix32(16 * round, length - 16 * (round + 1), 32 * round);
  } else {
    for (let offset = 0; offset < 128; offset += 32) mix32(offset, offset + 16, offset);
    [low, high] = [avalanche(low), avalanche(high)];
    for (let offset = 128; offset + 32 <= length; offset += 32) mix32(offset, offset + 16, offset - 125);
    mix32(length - 16, length - 32, 103);
  }
  return [
    avalanche(low + high),
    wrap(-avalanche(low * PRIME64_1 + high * PRIME64_4 + BigInt(length) * PRIME64_2)),
  ];
}
