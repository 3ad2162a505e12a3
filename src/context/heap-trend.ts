const MIB = 2 ** 20;
const WINDOW_MS = 10_000;
const RISES_NEEDED = 5;
const LEAST_GROWTH = 32 * MIB;
/** V8 may give up as early as 80%, when collections stop helping. */
const NEAR_LIMIT = 0.7;

function mebibytes(bytes: number): string {
  return `${Math.round(bytes / MIB)} MiB`;
}

/** Reads the heap's size after each full collection, and says when it looks like a leak. */
export class HeapTrend {
  #window: { start: number; lowest: number } | undefined;
  /** The lowest size in each of the windows since the heap last failed to grow. */
  #rise: { first: number; last: number; since: number; count: number } | undefined;
  #warnedOfGrowthAt = 0;
  #isNearLimit = false;

  observe(used: number, limit: number, now: number): string | undefined {
    const wasNearLimit = this.#isNearLimit;
    // It must fall well back before it can warn again.
    this.#isNearLimit = used > limit * (wasNearLimit ? NEAR_LIMIT - 0.2 : NEAR_LIMIT);
    if (this.#isNearLimit && !wasNearLimit) {
      return `The heap holds ${mebibytes(used)} after garbage collection, near its limit of ${mebibytes(limit)}.`;
    }
    if (this.#window && now - this.#window.start < WINDOW_MS) {
      this.#window.lowest = Math.min(this.#window.lowest, used);
      return undefined;
    }
    const finished = this.#window;
    this.#window = { start: now, lowest: used };
    return finished && this.#closeWindow(finished.lowest, now);
  }

  #closeWindow(lowest: number, now: number): string | undefined {
    const rise = this.#rise;
    if (!rise || lowest <= rise.last) {
      this.#rise = { first: lowest, last: lowest, since: now, count: 0 };
      return undefined;
    }
    rise.last = lowest;
    rise.count++;
    const isLarge = lowest - rise.first >= Math.max(LEAST_GROWTH, rise.first / 4);
    if (rise.count < RISES_NEEDED || !isLarge || lowest < this.#warnedOfGrowthAt * 2) return undefined;
    this.#warnedOfGrowthAt = lowest;
    const seconds = Math.round((now - rise.since) / 1000);
    return `The heap has kept growing after garbage collection, from ${mebibytes(rise.first)} to ${mebibytes(lowest)} in ${seconds} s.`;
  }
}
