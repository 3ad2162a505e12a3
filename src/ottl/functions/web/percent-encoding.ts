import { OttlError } from '../../runtime/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/utf8.ts';

export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  if (/%(?![\da-f]{2})/i.test(text))
    throw new OttlError('invalid URL: a "%" is not followed by two hex digits');
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => decodeUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

/** `unsafe` is a global pattern for the runs of characters to encode. */
export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) => encodeUtf8(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
