import { OttlError } from '../runtime/errors.ts';

export const BASE64_VARIANTS = ['base64', 'base64-raw', 'base64-url', 'base64-raw-url'] as const;
type Variant = (typeof BASE64_VARIANTS)[number];

export function encodeBase64(bytes: Buffer, variant: Variant): string {
  const text = bytes.toString(variant.endsWith('url') ? 'base64url' : 'base64');
  const unpadded = text.slice(0, Math.ceil((4 * bytes.length) / 3));
  return variant.includes('raw') ? unpadded : unpadded.padEnd(4 * Math.ceil(bytes.length / 3), '=');
}

/** Node skips whatever it cannot read. Go skips only line breaks, and insists on the variant's padding. */
export function decodeBase64(text: string, variant: Variant): Buffer {
  const compact = text.replace(/[\r\n]/g, '');
  const isPadded = !variant.includes('raw');
  const digits = isPadded ? compact.replace(/==?$/, '') : compact;
  const foreign = variant.endsWith('url') ? /[^\w-]/ : /[^A-Za-z\d+/]/;
  if (foreign.test(digits) || digits.length % 4 === 1 || (isPadded && compact.length % 4 !== 0)) {
    throw new OttlError(`the text is not valid ${variant}`);
  }
  return Buffer.from(digits, 'base64');
}
