import type { IdGenerator } from '@opentelemetry/sdk-trace';

// As upstream, ids need to be random but not secret. Taken at load, in case the app's tests replace it.
const random = Math.random;
const HEX = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

function filler(length: number): () => string {
  const codes: number[] = Array.from({ length }, () => 0);
  return () => {
    for (let at = 0; at < length; at += 8) {
      // The first word is never zero, since an id of all zeros is invalid.
      let word = (random() * 2 ** 32) >>> 0 || (at === 0 ? 1 : 0);
      for (let digit = at; digit < at + 8; digit++, word >>>= 4) codes[digit] = HEX[word & 15]!;
    }
    // A flat string: a slice of a larger one would pin it, and a concatenation is flattened later at a cost.
    return String.fromCharCode.apply(null, codes);
  };
}

export const randomIds: IdGenerator = { generateTraceId: filler(32), generateSpanId: filler(16) };
