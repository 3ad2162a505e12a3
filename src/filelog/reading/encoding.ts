import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export interface Encoding {
  /** The bytes of a code unit. */
  readonly unit: 1 | 2;
  readonly newline: number | Buffer;
  readonly carriageReturn: Buffer;
  /** What is not valid becomes U+FFFD. */
  decode(bytes: Buffer, start: number, end: number): string;
  byteLength(text: string): number;
}

const ASCII_BASED = { unit: 1, newline: 0x0a, carriageReturn: Buffer.of(0x0d) } as const;

const UTF_8: Encoding = {
  ...ASCII_BASED,
  decode: (bytes, start, end) => bytes.toString('utf8', start, end),
  byteLength: (text) => Buffer.byteLength(text),
};

function utf16(order: (littleEndian: Buffer) => Buffer): Encoding {
  return {
    unit: 2,
    newline: order(Buffer.from('\n', 'utf16le')),
    carriageReturn: order(Buffer.from('\r', 'utf16le')),
    decode(bytes, start, end) {
      const odd = (end - start) % 2;
      const text = order(bytes.subarray(start, end - odd))
        .toString('utf16le')
        .toWellFormed();
      return odd ? `${text}\ufffd` : text;
    },
    byteLength: (text) => text.length * 2,
  };
}

const UTF_16LE = utf16((bytes) => bytes);
const UTF_16BE = utf16((bytes) => Buffer.from(bytes).swap16());

// The Collector reads `ascii` as UTF-8, of which it is a part.
const BUILT_IN = new Map([
  ...['', 'utf-8', 'utf8', 'utf-8-raw', 'utf8-raw', 'ascii', 'us-ascii'].map(
    (name) => [name, UTF_8] as const,
  ),
  ...['utf-16', 'utf16', 'utf-16le'].map((name) => [name, UTF_16LE] as const),
  ['utf-16be', UTF_16BE],
]);

const BYTE_ORDER_MARKS: [mark: Buffer, encoding: Encoding][] = [
  [Buffer.of(0xef, 0xbb, 0xbf), UTF_8],
  [Buffer.of(0xff, 0xfe), UTF_16LE],
  [Buffer.of(0xfe, 0xff), UTF_16BE],
];
export const LONGEST_MARK = 3;

/** Undefined for an unknown name, and for an encoding in which a line does not end as in ASCII or UTF-16. */
export function findEncoding(name: string): Encoding | undefined {
  const builtIn = BUILT_IN.get(name.toLowerCase());
  if (builtIn) return builtIn;
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  const sample = 'a+&\r\n';
  if (!iconv.encodingExists(name) || iconv.encode(sample, name).toString('latin1') !== sample)
    return undefined;
  return {
    ...ASCII_BASED,
    decode: (bytes, start, end) => iconv.decode(bytes.subarray(start, end), name, { stripBOM: false }),
    byteLength: (text) => iconv.encode(text, name).length,
  };
}

/** A byte-order mark overrules the configured encoding, and is not part of the text. */
export function detectEncoding(
  firstBytes: Buffer,
  configured: Encoding,
): { encoding: Encoding; markLength: number } {
  const found = BYTE_ORDER_MARKS.find(([mark]) => mark.equals(firstBytes.subarray(0, mark.length)));
  return { encoding: found?.[1] ?? configured, markLength: found?.[0].length ?? 0 };
}

/** Whether a U+FFFD in `text` stands for bytes that are not valid, and was not in the file as such. */
export function hasInvalidBytes(
  encoding: Encoding,
  text: string,
  bytes: Buffer,
  start: number,
  end: number,
): boolean {
  return text.includes('\ufffd') && (encoding !== UTF_8 || !isUtf8(bytes.subarray(start, end)));
}

/** Where the bytes end that, from `start` on, were decoded to `text`. */
export function endOfText(encoding: Encoding, bytes: Buffer, start: number, text: string): number {
  if (!text.includes('\ufffd')) {
    const end = start + encoding.byteLength(text);
    // Some legacy encodings have two spellings, of different lengths, for one character.
    if (encoding === UTF_8 || encoding.decode(bytes, start, end) === text) return end;
  }
  let [low, high] = [start, Math.min(bytes.length, start + 4 * text.length)];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (encoding.decode(bytes, start, middle).length <= text.length) low = middle;
    else high = middle - 1;
  }
  return low;
}
