import { setTimeout as sleep } from 'node:timers/promises';
import type { LogSink, RunningReceiver } from '../config/pipeline-file/receiver.ts';
import { messageOf } from '../diagnostics/printable.ts';
import { backgroundTimer, inBackground } from '../export/background.ts';
import { Tracker } from './files/tracker.ts';
import { HEARTBEAT_MS } from './offsets/lock.ts';
import { commit, Progress } from './offsets/progress.ts';
import { Store } from './offsets/store.ts';
import type { Plan } from './plan.ts';
import { type State, Tailer } from './tailer.ts';

/** What passes to the receiver with the same id at a reload. */
export interface Handover {
  readonly purpose: string;
  readonly store: Store;
  readonly progress: Progress;
  /** Undefined in a process that was waiting for the lock. */
  readonly tracker: Tracker | undefined;
}

/** The longest stretch for which reading keeps the event loop. */
const SLICE_MS = 8;
const FLUSH_LIMIT_MS = 1000;
const DRAIN_LIMIT_MS = 250;
const SAVE_INTERVAL_MS = 200;
const LONGEST_WAIT_FOR_ROOM_MS = 100;

/** Decides when the tailer works and when offsets are saved. Its timer never keeps the process alive. */
export class Receiver implements RunningReceiver<Handover | undefined> {
  readonly #plan: Plan;
  readonly #sink: LogSink;
  readonly #store: Store;
  readonly #progress: Progress;
  /** Only while this process holds the lock, or was the last to. */
  #tailer: Tailer | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;
  #nextPoll = 0;
  #nextSave = 0;
  #waitForRoom = 0;

  constructor(plan: Plan, sink: LogSink, handover: Handover | undefined) {
    this.#plan = plan;
    this.#sink = sink;
    this.#progress = handover?.progress ?? new Progress(sink.diagnostics.ledger.logs);
    this.#store = inBackground(() => new Store({ ...plan, warn: this.#warn }));
    this.#safely(() => this.#start(handover));
    this.#schedule(0);
  }

  async flush(): Promise<void> {
    const deadline = performance.now() + FLUSH_LIMIT_MS;
    this.#safely(() => this.#reading()?.survey(this.#plan.discovery.findSync()));
    while (performance.now() < deadline) {
      const state = this.#safely(() => this.#reading()?.work(performance.now() + SLICE_MS));
      if (state === undefined || state === 'idle') return;
      await sleep(state === 'full' ? 5 : 0);
    }
  }

  drain(): void {
    this.#safely(() => {
      const tailer = this.#reading();
      tailer?.survey(this.#plan.discovery.findSync());
      tailer?.work(performance.now() + DRAIN_LIMIT_MS);
      tailer?.flush(!this.#store.hasSuccessor);
    });
  }

  settle(): void {
    this.#safely(() => {
      const marks = this.#tailer?.marks();
      if (marks && this.#store.isDurable) this.#progress.confirmSync(marks);
      else if (marks) commit(marks);
      this.#leave();
    });
  }

  async stop(replaced: boolean): Promise<Handover | undefined> {
    if (replaced) {
      this.#safely(() => this.#tailer?.flush(false));
      this.#halt();
      // Asked now, while the exporters that the reload retires can still answer.
      void this.#confirmAll();
      return {
        purpose: this.#plan.purpose,
        store: this.#store,
        progress: this.#progress,
        tracker: this.#tailer?.tracker,
      };
    }
    this.drain();
    this.#halt();
    await this.#confirmAll();
    this.settle();
    this.#safely(() => this.#tailer?.tracker.close());
    this.#tailer = undefined;
    return undefined;
  }

  readonly #warn = (key: string, message: string): void => {
    this.#sink.diagnostics.reporter.warn(`${this.#plan.id} ${key}`, `${this.#plan.id}: ${message}`);
  };

  #safely<Result>(work: () => Result): Result | undefined {
    try {
      return inBackground(work);
    } catch (error) {
      this.#warn('failure', `reading failed and will be tried again: ${messageOf(error)}`);
      return undefined;
    }
  }

  #start(handover: Handover | undefined): void {
    // At a reload that changes the patterns, another process may be the first to ask for the new lock.
    const inherited = handover && !handover.tracker ? handover.store.load() : undefined;
    if (handover) this.#store.succeed(handover.store);
    if (this.#store.check() === 'waiting') return handover?.tracker?.close();
    const saved = handover?.tracker ? undefined : (this.#store.load() ?? inherited);
    const isContinuing = handover ? handover.purpose === this.#plan.purpose : saved !== undefined;
    this.#begin(handover?.tracker ?? new Tracker(saved), isContinuing);
  }

  /** The first survey is synchronous, so that `start_at: end` skips nothing that the app writes afterwards. */
  #begin(tracker: Tracker, isContinuing: boolean): void {
    this.#tailer?.tracker.close();
    this.#tailer = new Tailer(this.#plan, this.#sink, tracker, this.#warn);
    const found = this.#plan.discovery.findSync();
    if (found.paths.length + found.obstacles.size === 0)
      this.#warn('include', `no file matches ${this.#plan.include.join(', ')} yet`);
    this.#tailer.survey(found, this.#plan.startsAtEnd && !isContinuing);
    this.#tailer.finishSurvey();
    this.#nextPoll = performance.now() + this.#plan.pollInterval;
    this.#save();
  }

  /** The tailer, if this process is the one that reads. */
  #reading(): Tailer | undefined {
    if (this.#isStopped) return undefined;
    const state = this.#store.check();
    if (state === 'waiting') {
      this.#tailer?.flush(false);
      this.#tailer?.tracker.close();
      this.#tailer = undefined;
    } else if (state === 'acquired' || !this.#tailer) {
      const saved = this.#store.load();
      if (saved || !this.#tailer) this.#begin(new Tracker(saved), saved !== undefined);
    }
    return this.#tailer;
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer);
    if (this.#isStopped) return;
    const tick = (): void => this.#schedule(this.#safely(() => this.#tick()) ?? HEARTBEAT_MS);
    // Not setImmediate: one that is unref'd does not wake an idle event loop.
    this.#timer = backgroundTimer(tick, delay);
  }

  /** Returns the time until the next tick. */
  #tick(): number {
    const tailer = this.#reading();
    if (!tailer) return Math.min(Math.max(this.#plan.pollInterval, SAVE_INTERVAL_MS), HEARTBEAT_MS);
    if (performance.now() >= this.#nextPoll && !tailer.isSurveying) void this.#poll(tailer);
    this.#readAgainIfFailed(tailer);
    const state = tailer.work(performance.now() + SLICE_MS);
    if (performance.now() >= this.#nextSave) this.#checkpoint(tailer);
    return this.#delayAfter(state);
  }

  #delayAfter(state: State): number {
    this.#waitForRoom =
      state === 'full' ? Math.min(this.#waitForRoom * 1.25 + 1, LONGEST_WAIT_FOR_ROOM_MS) : 0;
    const wait = state === 'idle' ? HEARTBEAT_MS : this.#waitForRoom;
    return Math.max(1, Math.ceil(Math.min(wait, this.#nextPoll - performance.now())));
  }

  async #poll(tailer: Tailer): Promise<void> {
    this.#nextPoll = Infinity;
    try {
      tailer.survey(await this.#plan.discovery.find());
    } catch (error) {
      this.#warn('include', `cannot look for files: ${messageOf(error)}`);
    }
    this.#nextPoll = performance.now() + this.#plan.pollInterval;
    this.#schedule(0);
  }

  #checkpoint(tailer: Tailer): void {
    const marks = tailer.marks();
    if (!marks) return;
    this.#nextSave = performance.now() + SAVE_INTERVAL_MS;
    // Without storage nothing is read twice: a lost record is counted, like any other.
    if (!this.#store.isDurable) commit(marks);
    this.#save();
    if (!this.#store.isDurable || marks.size === 0 || this.#progress.isWaiting) return;
    void this.#progress
      .confirm(marks, this.#sink)
      .then(() => this.#isStopped || this.#safely(() => this.#save()));
  }

  async #confirmAll(): Promise<void> {
    const marks = this.#tailer?.marks();
    if (marks && this.#store.isDurable) await this.#progress.confirm(marks, this.#sink);
  }

  #readAgainIfFailed(tailer: Tailer): void {
    const pause = this.#progress.takeFailure();
    if (pause === undefined) return;
    this.#warn('rewind', 'some lines were not delivered, and will be read again from the stored offsets');
    tailer.rewind(pause);
  }

  #save(): void {
    if (this.#tailer) this.#store.save(Array.from(this.#tailer.tracker.files, (file) => file.saved));
  }

  #leave(): void {
    const unread = this.#store.hasSuccessor ? 0 : (this.#tailer?.unreadBytes ?? 0);
    if (unread > 0)
      this.#warn(
        'unread',
        `stopped with ${unread} bytes unread. With storage, the next start would read them.`,
      );
    this.#save();
    this.#store.release();
  }

  #halt(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }
}
