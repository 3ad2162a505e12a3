// What the 64-bit and 128-bit forms of XXH3 share, with the default secret and a seed of zero.
import { wrap, xorShift } from './uint64.ts';

export const PRIME32_1 = 0x9e3779b1n;
export const PRIME32_2 = 0x85ebca77n;
const PRIME32_3 = 0xc2b2ae3dn;
export const PRIME64_1 = 0x9e3779b185ebca87n;
export const PRIME64_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME64_3 = 0x165667b19e3779f9n;
export const PRIME64_4 = 0x85ebca77c2b2ae63n;
const PRIME64_5 = 0x27d4eb2f165667c5n;
const MIX_PRIME_1 = 0x165667919e3779f9n;
export const MIX_PRIME_2 = 0x9fb21c651e98df25n;

const STRIPE = 64;
const STRIPES_PER_BLOCK = 16;
const SECRET = Buffer.from(
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
    'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
    'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
    '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  'hex',
);

const secret = (offset: number): bigint => SECRET.readBigUInt64LE(offset);

/** The exclusive or of two neighbouring words of the secret. */
export const secretPair64 = (offset: number): bigint => secret(offset) ^ secret(offset + 8);
export const secretPair32 = (offset: number): bigint =>
  BigInt(SECRET.readUInt32LE(offset)) ^ BigInt(SECRET.readUInt32LE(offset + 4));

export function swapBytes(value: bigint): bigint {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(value);
  return bytes.readBigUInt64BE();
}

export function foldedProduct(left: bigint, right: bigint): bigint {
  return wrap(xorShift(left * right, 64n));
}

export function avalanche(hash: bigint): bigint {
  return xorShift(wrap(xorShift(wrap(hash), 37n) * MIX_PRIME_1), 32n);
}

export function avalancheXxh64(hash: bigint): bigint {
  return xorShift(wrap(xorShift(wrap(xorShift(hash, 33n) * PRIME64_2), 29n) * PRIME64_3), 32n);
}

/** One to three bytes and their count, as a 32-bit word. */
export function packTiny(input: Buffer): bigint {
  return BigInt(
    input.at(-1)! + input.length * 2 ** 8 + input[0]! * 2 ** 16 + input[input.length >> 1]! * 2 ** 24,
  );
}

export function mix16(input: Buffer, offset: number, secretOffset: number): bigint {
  return foldedProduct(
    input.readBigUInt64LE(offset) ^ secret(secretOffset),
    input.readBigUInt64LE(offset + 8) ^ secret(secretOffset + 8),
  );
}

/** The eight accumulators for an input of more than 240 bytes. */
export function accumulate(input: Buffer): BigUint64Array {
  const lanes = BigUint64Array.of(
    PRIME32_3,
    PRIME64_1,
    PRIME64_2,
    PRIME64_3,
    PRIME64_4,
    PRIME32_2,
    PRIME64_5,
    PRIME32_1,
  );
  const addStripe = (offset: number, secretOffset: number): void => {
    for (let lane = 0; lane < 8; lane++) {
      const word = input.readBigUInt64LE(offset + 8 * lane);
      const keyed = word ^ secret(secretOffset + 8 * lane);
      lanes[lane ^ 1]! += word;
      lanes[lane]! += BigInt.asUintN(32, keyed) * (keyed >> 32n);
    }
  };

  for (let stripe = 0; (stripe + 1) * STRIPE < input.length; stripe++) {
    addStripe(stripe * STRIPE, 8 * (stripe % STRIPES_PER_BLOCK));
    if ((stripe + 1) % STRIPES_PER_BLOCK !== 0) continue;
    lanes.forEach((value, lane) => {
      lanes[lane] = (xorShift(value, 47n) ^ secret(SECRET.length - STRIPE + 8 * lane)) * PRIME32_1;
    });
  }
  addStripe(input.length - STRIPE, SECRET.length - STRIPE - 7);
  return lanes;
}

export function mergeLanes(lanes: BigUint64Array, secretOffset: number, start: bigint): bigint {
  let hash = start;
  for (let lane = 0; lane < 8; lane += 2) {
    const offset = secretOffset + 8 * lane;
    hash += foldedProduct(lanes[lane]! ^ secret(offset), lanes[lane + 1]! ^ secret(offset + 8));
  }
  return avalanche(hash);
}
