import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { messageOf } from '../../diagnostics/printable.ts';

const CHUNK_BYTES = 65_536;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'this user may not read it',
  EISDIR: 'it is a folder, not a file',
};

/** Reads a file through `decodeText`. Throws an error that names the cause. */
export function readTextFile(path: string, maxBytes: number): string {
  try {
    return decodeText(readPath(path, maxBytes));
  } catch (error) {
    throw new Error(CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error), {
      cause: error,
    });
  }
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page cannot be told from another, and a wrong guess would make a rule miss.
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split(/\r\n?|\n/).length;
    throw new Error(`line ${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`);
  }
  if (text.includes('\0')) throw new Error('it is binary or UTF-32. Save the file as UTF-8');
  return text.replace(/^\ufeff+/, '').replace(/\r+\n|\r/g, '\n');
}

/** Without a mark, UTF-16 shows in the zero half of a first character that is ASCII. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function readPath(path: string, maxBytes: number): Uint8Array {
  // Opening a named pipe that has no writer would otherwise block the app for good.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const status = fstatSync(descriptor);
    if (!status.isFile() && !status.isDirectory()) throw new Error('it is not a regular file');
    return readToEnd(descriptor, maxBytes);
  } finally {
    closeSync(descriptor);
  }
}

function readToEnd(descriptor: number, maxBytes: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let total = 0; total <= maxBytes;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = readSync(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw new Error(`it is larger than the limit of ${maxBytes / 2 ** 20} MiB`);
}
