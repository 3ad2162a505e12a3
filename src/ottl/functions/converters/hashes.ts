import { hash, randomUUID } from 'node:crypto';
import { makeInt } from '../../../model/value.ts';
import { fnv1a64 } from '../../go/hash/fnv.ts';
import { murmur3Hash128, murmur3Hash32 } from '../../go/hash/murmur3.ts';
import { xxh3Hash128, xxh3Hash64 } from '../../go/hash/xxh3.ts';
import { defineFunction, type FunctionDefinition } from '../../runtime/definition.ts';
import { encodeUtf8 } from '../../runtime/utf8.ts';
import { defineUnary } from '../unary.ts';

function defineHash(
  name: string,
  algorithm: string,
  digest: (text: string) => string,
  start: string,
): FunctionDefinition {
  return defineUnary({
    name,
    parameter: ['target', 'string'],
    summary: `The ${algorithm} hash of a string, in hexadecimal.`,
    example: { rule: `Substring(${name}("a"), 0, 8)`, result: `"${start}"` },
    convert: digest,
  });
}

function nativeDigest(algorithm: string): (text: string) => string {
  return (text) => hash(algorithm, text.isWellFormed() ? text : encodeUtf8(text));
}

const fnv = defineUnary({
  name: 'FNV',
  parameter: ['target', 'string'],
  summary: 'The 64-bit FNV-1a hash of a string, as an int.',
  example: { rule: 'FNV("a")', result: '-5808556873153909620' },
  convert: (text) => makeInt(fnv1a64(encodeUtf8(text))),
});

const uuid = defineFunction({
  name: 'UUID',
  parameters: {},
  summary: 'A random UUID (version 4).',
  example: { rule: 'Substring(UUID(), 14, 1)', result: '"4"' },
  compile: () => () => randomUUID(),
});

/** The milliseconds and a 12-bit count within them, of the latest version 7 UUID. */
let latestTick = 0n;

const uuidV7 = defineFunction({
  name: 'UUIDv7',
  parameters: {},
  summary: 'A UUID that starts with the current time (version 7). Each sorts after the one before.',
  example: { rule: 'Substring(UUIDv7(), 14, 1)', result: '"7"' },
  compile: () => () => {
    const now = BigInt(Date.now()) << 12n;
    latestTick = now > latestTick ? now : latestTick + 1n;
    const tick = latestTick.toString(16).padStart(15, '0');
    return `${tick.slice(0, 8)}-${tick.slice(8, 12)}-7${tick.slice(12)}${randomUUID().slice(18)}`;
  },
});

export const hashConverters = [
  defineHash('MD5', 'MD5', nativeDigest('md5'), '0cc175b9'),
  defineHash('SHA1', 'SHA-1', nativeDigest('sha1'), '86f7e437'),
  defineHash('SHA256', 'SHA-256', nativeDigest('sha256'), 'ca978112'),
  defineHash('SHA512', 'SHA-512', nativeDigest('sha512'), '1f40fc92'),
  defineHash(
    'Murmur3Hash',
    '32-bit Murmur3',
    (text) => murmur3Hash32(encodeUtf8(text)).toString('hex'),
    'b269253c',
  ),
  defineHash(
    'Murmur3Hash128',
    '128-bit Murmur3',
    (text) => murmur3Hash128(encodeUtf8(text)).toString('hex'),
    '897859f6',
  ),
  defineHash(
    'XXH3',
    '64-bit XXH3',
    (text) => xxh3Hash64(encodeUtf8(text)).toString(16).padStart(16, '0'),
    'e6c632b6',
  ),
  defineHash(
    'XXH128',
    '128-bit XXH3',
    (text) => xxh3Hash128(encodeUtf8(text)).toString(16).padStart(32, '0'),
    'a96faf70',
  ),
  fnv,
  uuid,
  uuidV7,
];
