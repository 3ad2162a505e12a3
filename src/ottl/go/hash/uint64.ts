export function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

export function rotateLeft(value: bigint, bits: bigint): bigint {
  return wrap(value << bits) | (value >> (64n - bits));
}

export function xorShift(value: bigint, bits: bigint): bigint {
  return value ^ (value >> bits);
}
