interface Waiter {
  upTo: number;
  intact: boolean;
  resolve: (intact: boolean) => void;
}

/** Numbers batches, and wakes those who wait for every batch so far to be settled. */
export class Progress {
  readonly #unsettled = new Set<number>();
  #checkpoints: Waiter[] = [];
  #flushes: Waiter[] = [];
  #last = 0;
  #lostSinceCheckpoint = false;

  begin(): number {
    this.#unsettled.add(++this.#last);
    return this.#last;
  }

  /** `intact` is false for a loss that sending again could mend. */
  settle(batch: number, intact: boolean): void {
    this.#unsettled.delete(batch);
    if (!intact) {
      const covering = this.#checkpoints.filter((waiter) => waiter.upTo >= batch);
      for (const waiter of covering) waiter.intact = false;
      // The batch may also hold records that came after those checkpoints.
      this.#lostSinceCheckpoint = true;
    }
    this.#checkpoints = this.#wake(this.#checkpoints);
    this.#flushes = this.#wake(this.#flushes);
  }

  /** A loss outside any batch, such as at a full queue. */
  noteLoss(): void {
    this.#lostSinceCheckpoint = true;
  }

  /** False after a loss that sending again could mend, since the checkpoint before. */
  checkpoint(): Promise<boolean> {
    const intact = !this.#lostSinceCheckpoint;
    this.#lostSinceCheckpoint = false;
    return this.#wait(this.#checkpoints, intact);
  }

  async flushed(): Promise<void> {
    await this.#wait(this.#flushes, true);
  }

  /** A flush makes one attempt, and does not sit out an outage. */
  endFlushes(): void {
    for (const waiter of this.#flushes.splice(0)) waiter.resolve(false);
  }

  #wait(waiters: Waiter[], intact: boolean): Promise<boolean> {
    if (this.#unsettled.size === 0) return Promise.resolve(intact);
    return new Promise((resolve) => waiters.push({ upTo: this.#last, intact, resolve }));
  }

  #wake(waiters: Waiter[]): Waiter[] {
    const [oldest = Infinity] = this.#unsettled;
    for (const waiter of waiters) if (waiter.upTo < oldest) waiter.resolve(waiter.intact);
    return waiters.filter((waiter) => waiter.upTo >= oldest);
  }
}
