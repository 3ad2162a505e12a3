import type { LogSink } from '../../config/pipeline-file/receiver.ts';
import type { Account } from '../../diagnostics/ledger.ts';
import type { Mark } from '../entries/entry.ts';
import type { TrackedFile } from '../files/tracked-file.ts';

export type Marks = Map<TrackedFile, Mark>;

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** Causes of loss that lie in the record, so that reading it again would only repeat the lines around it. */
const FAULT_OF_RECORD = /^(?:rejected|invalid|malformed|too_large|error in .*)$/;

/** Moves the files' committed marks, but only past records that were delivered or spooled. */
export class Progress {
  readonly #account: Account;
  #pending: Promise<void> | undefined;
  #hasFailed = false;
  #pause = 0;
  /** How many logs had been lost when the last checkpoint that succeeded was asked for. */
  #lostBefore: number;

  constructor(account: Account) {
    this.#account = account;
    this.#lostBefore = this.#ledger().lost;
  }

  get isWaiting(): boolean {
    return this.#pending !== undefined;
  }

  /** Commits the marks, unless records were given up on, now or in a checkpoint that was under way. */
  confirm(marks: Marks, sink: LogSink): Promise<void> {
    const { lost } = this.#ledger();
    const pending = Promise.all([sink.checkpoint(), this.#pending]).then(([isDelivered]) => {
      if (this.#pending === pending) this.#pending = undefined;
      this.#hasFailed ||= !isDelivered;
      if (this.#hasFailed) return;
      this.#pause = 0;
      this.#lostBefore = lost;
      commit(marks);
    });
    return (this.#pending = pending);
  }

  /** After a failure, how long to wait before reading again from the committed marks, which the caller must do. */
  takeFailure(): number | undefined {
    if (!this.#hasFailed) return undefined;
    this.#hasFailed = false;
    return (this.#pause = Math.min(this.#pause * 2 || FIRST_PAUSE_MS, LONGEST_PAUSE_MS));
  }

  /** At exit no promise settles, so the counters have to tell that everything went out. */
  confirmSync(marks: Marks): void {
    const { lost, held } = this.#ledger();
    if (!this.#hasFailed && held === 0 && lost === this.#lostBefore) commit(marks);
  }

  #ledger(): { lost: number; held: number } {
    const { lost, held } = this.#account.snapshot();
    const mendable = Object.entries(lost).filter(([cause]) => !FAULT_OF_RECORD.test(cause));
    return { lost: mendable.reduce((total, [, count]) => total + count, 0), held };
  }
}

export function commit(marks: Marks): void {
  for (const [file, mark] of marks) if (mark.offset > file.committed.offset) file.committed = mark;
}
