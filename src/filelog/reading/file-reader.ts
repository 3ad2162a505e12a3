import type { Value } from '../../model/value.ts';
import type { Handles } from '../files/handles.ts';
import { readBytes, sampleOf, TAIL_BYTES } from '../files/sample.ts';
import type { TrackedFile } from '../files/tracked-file.ts';
import { detectEncoding, type Encoding, hasInvalidBytes, LONGEST_MARK } from './encoding.ts';
import type { ReadingOptions } from './options.ts';
import { SizeLimiter, SKIPPED } from './size-limit.ts';
import { type Piece, splitLines } from './splitters.ts';

export interface Listener {
  /** Before the entries of each chunk. */
  chunk(descriptor: number): void;
  headerLine(text: string): void;
  /** At most once for a file. */
  misread(offset: number, problem: string): void;
  /** `records` is the number of records before this one. */
  entry(body: Value, offset: number, records: number): void;
}

const CHUNK_BYTES = 64 * 1024;
/** Read beyond the known size, so that one read also finds the end. */
const SLACK_BYTES = 1024;
const SHORTEST_HOLE = 16;
const NO_BYTES = Buffer.alloc(0);

/** Cuts one file into entries, a chunk at a time. An unfinished entry is read again with what follows it. */
export class FileReader {
  readonly #file: TrackedFile;
  readonly #handles: Handles;
  readonly #options: ReadingOptions;
  readonly #listener: Listener;
  readonly #limiter: SizeLimiter;
  #encoding: Encoding | undefined;
  /** Also when resuming, the header is read first, so that none of it needs to be stored. */
  #isInHeader: boolean;
  #isAtStart: boolean;
  /** Of `#bytes` in the file. */
  #position: number;
  /** The current chunk; between chunks, the unfinished entry. */
  #bytes: Buffer = NO_BYTES;
  #pieces: Piece[] = [];
  #nextPiece = 0;
  #unchangedSince = 0;
  #isMisread = false;

  constructor(file: TrackedFile, handles: Handles, options: ReadingOptions, listener: Listener) {
    this.#file = file;
    this.#handles = handles;
    this.#options = options;
    this.#listener = listener;
    this.#limiter = new SizeLimiter(options.sizeLimit);
    this.#isInHeader = options.headerPattern !== undefined;
    this.#position = this.#isInHeader ? 0 : file.read.offset;
    this.#isAtStart = this.#position === 0;
    file.hasNews = true;
  }

  get isInChunk(): boolean {
    return this.#pieces.length > 0;
  }

  get hasWork(): boolean {
    return (
      this.isInChunk || (this.#file.location !== undefined && (this.#file.hasNews || this.#isFlushDue()))
    );
  }

  /** What the file was last seen to have that has not been handed on. */
  get unreadBytes(): number {
    return Math.max(0, this.#file.size - Math.max(this.#position, this.#file.read.offset));
  }

  /** Hands on at most `limit` entries. */
  step(limit: number): void {
    if (!this.isInChunk) this.#fill();
    this.#handOn(limit);
  }

  /** Hands on all that is in memory, the unfinished entry included. */
  finish(): void {
    this.#handOn(Infinity);
    if (this.#bytes.length === 0) return;
    this.#split(true, true);
    this.#handOn(Infinity);
  }

  #isFlushDue(): boolean {
    if (this.#bytes.length < (this.#encoding?.unit ?? 1)) return false;
    return performance.now() - this.#unchangedSince >= this.#options.flushAfter;
  }

  #fill(): void {
    const file = this.#file;
    const wasDue = this.#isFlushDue();
    const since = this.#unchangedSince;
    // Set first, so that a read that fails is not tried again at once.
    file.hasNews = false;
    this.#unchangedSince = performance.now();
    const descriptor = this.#handles.descriptorOf(file);
    if (descriptor === undefined) return;
    if (this.#position === 0 || !this.#encoding) this.#detectEncoding(descriptor);

    const behind = Math.min(this.#position, TAIL_BYTES);
    const most = Math.max(CHUNK_BYTES, 2 * this.#bytes.length);
    const wanted = Math.min(most, Math.max(file.size - this.#position, this.#bytes.length) + SLACK_BYTES);
    const window = readBytes(descriptor, this.#position - behind, behind + wanted);
    // After the read: had the file been truncated before it, these bytes would be another file's.
    if (!this.#handles.verify(file)) return;
    const bytes = window.subarray(behind);
    const atEnd = bytes.length < wanted;
    file.hasNews = !atEnd;
    if (bytes.length > this.#bytes.length) {
      this.#noteGrowth(window, this.#position + bytes.length);
      this.#bytes = bytes;
      this.#listener.chunk(descriptor);
      this.#skipHole();
      this.#split(atEnd, false);
    } else if (wasDue) {
      this.#split(true, true);
    } else {
      this.#unchangedSince = since;
    }
  }

  #detectEncoding(descriptor: number): void {
    const firstBytes = this.#options.isRaw ? NO_BYTES : readBytes(descriptor, 0, LONGEST_MARK);
    const { encoding, markLength } = detectEncoding(firstBytes, this.#options.encoding);
    this.#encoding = encoding;
    if (this.#position < markLength) this.#advance(markLength - this.#position);
  }

  #noteGrowth(window: Buffer, end: number): void {
    const file = this.#file;
    file.lastActive = performance.now();
    file.size = Math.max(file.size, end);
    if (file.endsBeforeTail(end)) return;
    const last = window.subarray(-TAIL_BYTES);
    file.tail = sampleOf(last, end - last.length);
  }

  /** A writer that does not append leaves zeros up to its old position when its file is truncated. */
  #skipHole(): void {
    if (!this.#isAtStart || this.#options.isRaw) return;
    const first = this.#bytes.findIndex((byte) => byte !== 0);
    this.#isAtStart = first < 0;
    const zeros = first < 0 ? this.#bytes.length : first;
    if (this.#position + zeros >= SHORTEST_HOLE) this.#advance(zeros - (zeros % this.#encoding!.unit));
  }

  #advance(count: number): void {
    this.#position += count;
    this.#bytes = this.#bytes.subarray(count);
  }

  #split(atEnd: boolean, isForced: boolean): void {
    if (this.#isInHeader && !this.#readHeader(isForced)) return;
    const encoding = this.#encoding!;
    const length = this.#bytes.length - (this.#bytes.length % encoding.unit);
    const pieces = this.#options.split(this.#bytes, encoding, atEnd);
    const rest = pieces.at(-1)?.next ?? 0;
    if (isForced && rest < length) pieces.push({ start: rest, end: length, next: length });
    this.#pieces = this.#limiter.apply(pieces, length, encoding.unit, atEnd);
  }

  /** True once the header is over and `#bytes` are entries. */
  #readHeader(isForced: boolean): boolean {
    const [bytes, encoding] = [this.#bytes, this.#encoding!];
    const lines = splitLines(bytes, encoding, true);
    const rest = lines.at(-1)?.next ?? 0;
    const isTooLong = bytes.length - rest > this.#options.sizeLimit.maxBytes;
    if ((isForced || isTooLong) && rest < bytes.length)
      lines.push({ start: rest, end: bytes.length, next: bytes.length });
    let skipped = 0;
    for (const { start, end, next } of lines) {
      const text = this.#decode(start - skipped, end - skipped);
      this.#isInHeader = this.#options.headerPattern!.test(text);
      if (!this.#isInHeader) break;
      this.#listener.headerLine(text);
      this.#advance(next - start);
      skipped = next;
    }
    if (!this.#isInHeader) this.#advance(Math.max(0, this.#file.read.offset - this.#position));
    return !this.#isInHeader;
  }

  #decode(start: number, end: number): string {
    const text = this.#encoding!.decode(this.#bytes, start, end);
    if (this.#isMisread) return text;
    const offset = this.#position + start;
    if (hasInvalidBytes(this.#encoding!, text, this.#bytes, start, end)) {
      this.#listener.misread(offset, 'has bytes that became U+FFFD. Check encoding and max_log_size.');
      this.#isMisread = true;
    } else if (offset <= LONGEST_MARK && /\r[^\r]/.test(text) && !this.#bytes.includes(0x0a)) {
      this.#listener.misread(offset, 'has CR alone as a line end. Set multiline.line_end_pattern to \\r.');
      this.#isMisread = true;
    }
    return text;
  }

  #handOn(limit: number): void {
    if (!this.isInChunk) return;
    const [bytes, pieces, position] = [this.#bytes, this.#pieces, this.#position];
    const { isRaw, trim } = this.#options;
    const last = Math.min(pieces.length, this.#nextPiece + limit);
    let { records } = this.#file.read;
    let consumed = this.#nextPiece > 0 ? pieces[this.#nextPiece - 1]!.next : 0;
    for (let index = this.#nextPiece; index < last; index++) {
      const { start, end, next } = pieces[index]!;
      if (start !== SKIPPED) {
        const body = isRaw ? new Uint8Array(bytes.subarray(start, end)) : trim(this.#decode(start, end));
        if (body.length > 0) this.#listener.entry(body, position + consumed, records);
        records++;
      }
      consumed = next;
    }
    this.#file.read = { offset: position + consumed, records };
    this.#nextPiece = last;
    if (last < pieces.length) return;
    this.#pieces = [];
    this.#nextPiece = 0;
    this.#advance(consumed);
    // A copy, so that an idle file does not keep its last chunk.
    this.#bytes = Buffer.from(this.#bytes);
  }
}
