import { BASE64_VARIANTS, decodeBase64, encodeBase64 } from '../../go/base64.ts';
import { findCharset } from '../../go/charsets.ts';
import { wrongType } from '../../runtime/coerce.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { asBuffer, decodeUtf8, encodeUtf8 } from '../../runtime/utf8.ts';
import { oneOf } from '../choice.ts';

const base64Encode = defineFunction({
  name: 'Base64Encode',
  parameters: { target: 'string', variant: 'string?' },
  summary:
    'A string in `base64` (the default), `base64-url`, or without padding in `base64-raw` or `base64-raw-url`.',
  example: { rule: 'Base64Encode("ok?>", "base64-raw-url")', result: '"b2s_Pg"' },
  compile:
    ({ target, variant }) =>
    (frame) =>
      encodeBase64(
        encodeUtf8(target(frame)),
        oneOf('the variant', variant?.(frame) ?? 'base64', BASE64_VARIANTS),
      ),
});

function decoderFor(encoding: string): (bytes: Buffer) => string {
  const variant = BASE64_VARIANTS.find((name) => name === encoding);
  if (variant) return (bytes) => decodeUtf8(decodeBase64(bytes.toString('latin1'), variant));
  const decoder = findCharset(encoding);
  if (!decoder)
    throw new OttlError('unknown encoding; use a base64 variant or an IANA name such as "ISO-8859-1"');
  return decoder;
}

const decode = defineFunction({
  name: 'Decode',
  parameters: { target: 'any', encoding: 'string' },
  summary:
    'Decodes a string or bytes from one of the base64 variants, or from a character set by its IANA name, such as ' +
    '`UTF-16BE`, `windows-1252` or `Shift_JIS`.',
  example: { rule: 'Decode(0x636166e9, "ISO-8859-1")', result: '"café"' },
  compile({ target, encoding }) {
    const decoderOf = derive(encoding, decoderFor);
    return (frame) => {
      const value = target(frame);
      if (typeof value === 'string') return decoderOf(frame)(encodeUtf8(value));
      return value instanceof Uint8Array
        ? decoderOf(frame)(asBuffer(value))
        : wrongType('a string or bytes', value);
    };
  },
});

export const encodingConverters = [base64Encode, decode];
