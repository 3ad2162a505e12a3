import type { Piece } from './splitters.ts';

export interface SizeLimit {
  readonly maxBytes: number;
  /** Drops what is beyond the limit, in place of making further entries of it. */
  readonly truncates: boolean;
}

/** The `start` of a piece that is no record and only moves the position. */
export const SKIPPED = -1;

/** Applies `max_log_size` to the entries of one file. */
export class SizeLimiter {
  readonly #limit: SizeLimit;
  /** Inside an entry whose start has been handed on. */
  #isInRemainder = false;

  constructor(limit: SizeLimit) {
    this.#limit = limit;
  }

  /**
   * Cuts the long pieces, and also the unfinished entry after them, up to `length`, so that memory stays
   * bounded.
   */
  apply(pieces: Piece[], length: number, unit: number, atEnd: boolean): Piece[] {
    const size = Math.max(unit, this.#limit.maxBytes - (this.#limit.maxBytes % unit));
    const result: Piece[] = [];
    for (const piece of pieces) {
      const start = this.#cut(piece.start, piece.end - size, size, result);
      if (this.#isInRemainder) result.push({ ...piece, start: SKIPPED });
      else result.push(start === piece.start ? piece : { ...piece, start });
      this.#isInRemainder = false;
    }
    // Before the end of the file there is a margin, in which the next boundary may have begun.
    this.#cut(pieces.at(-1)?.next ?? 0, length - (atEnd ? size : 2 * size), size, result);
    return result;
  }

  #cut(start: number, until: number, size: number, result: Piece[]): number {
    for (; start < until; start += size) {
      result.push({ start: this.#isInRemainder ? SKIPPED : start, end: start + size, next: start + size });
      this.#isInRemainder = this.#limit.truncates;
    }
    return start;
  }
}
