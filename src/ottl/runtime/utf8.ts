// A Go string is bytes, and need not be valid UTF-8. Here each invalid byte is held as the lone surrogate
// U+DC00 + byte, so that it still counts and hashes as one byte. It is exported as U+FFFD.
import { Buffer, isUtf8 } from 'node:buffer';

const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const ESCAPE_BASE = 0xdc00;

export function encodeUtf8(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

export function utf8Length(text: string): number {
  const length = Buffer.byteLength(text);
  return length === text.length || text.isWellFormed() ? length : encodeUtf8(text).length;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function decodeUtf8(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  if (isUtf8(buffer)) return buffer.toString();
  let text = '';
  let runStart = 0;
  for (let index = 0; index < buffer.length;) {
    const lead = buffer[index]!;
    const width = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (width === 1 || isUtf8(buffer.subarray(index, index + width))) {
      index += width;
    } else {
      text += buffer.toString('utf8', runStart, index) + String.fromCharCode(ESCAPE_BASE + lead);
      runStart = ++index;
    }
  }
  return text + buffer.toString('utf8', runStart);
}

/** Go's order, by UTF-8 bytes. JavaScript's differs where a surrogate meets U+E000 to U+FFFF. */
export function compareStrings(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit === rightUnit) continue;
    if (leftUnit < 0xd800 && rightUnit < 0xd800) return leftUnit - rightUnit;
    return Buffer.compare(encodeUtf8(left), encodeUtf8(right));
  }
  return left.length - right.length;
}
