import { createHash } from 'node:crypto';

const MAGIC = 'OTELSPOOL';
const VERSION = 1;
const ITEMS_AT = MAGIC.length + 1;
const DESTINATION_AT = ITEMS_AT + 4;
const CHECKSUM_AT = DESTINATION_AT + 8;
export const HEADER_BYTES = CHECKSUM_AT + 32;

export type Decoded = { body: Buffer<ArrayBuffer>; items: number } | 'damaged' | 'other version';

/** `destination` is 16 hexadecimal digits. */
export function encodeSpoolFile(destination: string, body: Uint8Array, items: number): Buffer {
  const file = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  file.write(MAGIC, 'latin1');
  file[MAGIC.length] = VERSION;
  file.writeUInt32BE(items, ITEMS_AT);
  file.write(destination, DESTINATION_AT, 'hex');
  file.set(body, HEADER_BYTES);
  checksum(file).copy(file, CHECKSUM_AT);
  return file;
}

export function decodeSpoolFile(destination: string, file: Buffer<ArrayBuffer>): Decoded {
  if (file.length <= MAGIC.length || file.toString('latin1', 0, MAGIC.length) !== MAGIC) return 'damaged';
  if (file[MAGIC.length] !== VERSION) return 'other version';
  const isSound =
    checksum(file).equals(file.subarray(CHECKSUM_AT, HEADER_BYTES)) &&
    file.toString('hex', DESTINATION_AT, CHECKSUM_AT) === destination;
  return isSound ? { body: file.subarray(HEADER_BYTES), items: file.readUInt32BE(ITEMS_AT) } : 'damaged';
}

function checksum(file: Buffer): Buffer {
  return createHash('sha256')
    .update(file.subarray(0, CHECKSUM_AT))
    .update(file.subarray(HEADER_BYTES))
    .digest();
}
