import type { Int } from '../../model/value.ts';

const INITIAL_BYTES = 2048;
/** Past this length a call into Node is quicker than a loop. */
const LONGEST_LOOPED_TEXT = 40;
const TWO_TO_32 = 2 ** 32;
const HEX_VALUES = new Uint8Array(128);
for (let value = 0; value < 16; value++) {
  for (const digit of [value.toString(16), value.toString(16).toUpperCase()]) {
    HEX_VALUES[digit.charCodeAt(0)] = value;
  }
}

/** A field's number and wire type, as they are written. All but one of OTLP's take a single byte. */
export const varintTag = (field: number): number => field << 3;
export const fixed64Tag = (field: number): number => (field << 3) | 1;
export const lengthTag = (field: number): number => (field << 3) | 2;
export const fixed32Tag = (field: number): number => (field << 3) | 5;

/** Writes protobuf in one pass: a message's length is filled in when it ends. */
export class Writer {
  bytes: Buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  view: DataView = new DataView(this.bytes.buffer);
  position = 0;

  reserve(size: number): void {
    if (this.position + size > this.bytes.length) this.#grow(size);
  }

  /** Gives the place to pass to `end`. */
  begin(tag: number): number {
    this.reserve(2);
    this.bytes[this.position] = tag;
    return (this.position += 2);
  }

  end(start: number): void {
    const length = this.position - start;
    if (length < 0x80) this.bytes[start - 1] = length;
    else this.#widenLength(start, 1);
  }

  /** For a message that is seldom short. Its length takes two bytes even where one would do, which protobuf allows. */
  beginLong(tag: number): number {
    this.reserve(3);
    this.bytes[this.position] = tag;
    return (this.position += 3);
  }

  endLong(start: number): void {
    const length = this.position - start;
    if (length >= 0x4000) return this.#widenLength(start, 2);
    this.bytes[start - 2] = length | 0x80;
    this.bytes[start - 1] = length >> 7;
  }

  /** A lone surrogate becomes U+FFFD. */
  string(tag: number, text: string): void {
    const length = text.length;
    if (length <= LONGEST_LOOPED_TEXT) {
      this.reserve(length + 2);
      const bytes = this.bytes;
      const start = this.position + 2;
      let seen = 0;
      for (let index = 0; index < length; index++) {
        const code = text.charCodeAt(index);
        seen |= code;
        bytes[start + index] = code;
      }
      if (seen < 0x80) {
        bytes[start - 2] = tag;
        bytes[start - 1] = length;
        this.position = start + length;
        return;
      }
    }
    const start = this.begin(tag);
    this.text(text);
    this.end(start);
  }

  optionalString(tag: number, text: string): void {
    if (text !== '') this.string(tag, text);
  }

  /** UTF-8 with no tag or length. */
  text(text: string): void {
    this.reserve(text.length < 0x4000 ? text.length * 3 : Buffer.byteLength(text));
    this.position += this.bytes.write(text, this.position);
  }

  binary(tag: number, content: Uint8Array): void {
    this.unsigned(tag, content.length);
    this.reserve(content.length);
    this.bytes.set(content, this.position);
    this.position += content.length;
  }

  /** Throws on an id of the wrong length, for which a receiver would refuse the whole request. */
  id(tag: number, hex: string, size: number): void {
    if (hex === '') return;
    if (hex.length !== size * 2) throw new RangeError(`an id is not ${size * 2} hexadecimal digits long`);
    this.reserve(size + 2);
    const bytes = this.bytes;
    let position = this.position;
    bytes[position++] = tag;
    bytes[position++] = size;
    for (let index = 0; index < size * 2; index += 2) {
      bytes[position++] =
        (HEX_VALUES[hex.charCodeAt(index) & 0x7f]! << 4) | HEX_VALUES[hex.charCodeAt(index + 1) & 0x7f]!;
    }
    this.position = position;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.position++] = value;
  }

  /** A negative number takes ten bytes, as an int64 does. */
  varint(value: Int): void {
    this.reserve(10);
    if (typeof value !== 'number' || value < 0 || value > 0x7fffffff) return this.#wideVarint(value);
    const bytes = this.bytes;
    let rest = value | 0;
    for (; rest > 0x7f; rest >>= 7) bytes[this.position++] = rest | 0x80;
    bytes[this.position++] = rest;
  }

  unsigned(tag: number, value: Int): void {
    this.byte(tag);
    this.varint(value);
  }

  optionalUnsigned(tag: number, value: number): void {
    if (value) this.unsigned(tag, value);
  }

  optionalZigzag(tag: number, value: number): void {
    if (value) this.unsigned(tag, ((value << 1) ^ (value >> 31)) >>> 0);
  }

  optionalFixed32(tag: number, value: number): void {
    if (!value) return;
    this.varint(tag);
    this.reserve(4);
    this.view.setUint32(this.position, value, true);
    this.position += 4;
  }

  time(tag: number, nanos: bigint): void {
    this.reserve(9);
    this.bytes[this.position] = tag;
    this.view.setBigUint64(this.position + 1, nanos, true);
    this.position += 9;
  }

  fixed64(tag: number, value: Int): void {
    this.byte(tag);
    this.bareFixed64(value);
  }

  bareFixed64(value: Int): void {
    this.reserve(8);
    if (typeof value === 'bigint') {
      this.view.setBigUint64(this.position, value, true);
    } else {
      this.view.setUint32(this.position, value >>> 0, true);
      this.view.setInt32(this.position + 4, Math.floor(value / TWO_TO_32), true);
    }
    this.position += 8;
  }

  double(tag: number, value: number | undefined): void {
    if (value === undefined) return;
    this.byte(tag);
    this.bareDouble(value);
  }

  bareDouble(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.position, value, true);
    this.position += 8;
  }

  #wideVarint(value: Int): void {
    let rest = BigInt.asUintN(64, BigInt(value));
    for (; rest > 0x7fn; rest >>= 7n) this.bytes[this.position++] = Number(rest & 0x7fn) | 0x80;
    this.bytes[this.position++] = Number(rest);
  }

  #widenLength(start: number, reserved: number): void {
    const length = this.position - start;
    const extra = Math.ceil((32 - Math.clz32(length)) / 7) - reserved;
    this.reserve(extra + 10);
    this.bytes.copyWithin(start + extra, start, this.position);
    this.position = start - reserved;
    this.varint(length);
    this.position += length;
  }

  #grow(size: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(this.bytes.length * 2, this.position + size));
    this.bytes.copy(larger, 0, 0, this.position);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
