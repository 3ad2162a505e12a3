import type { LogSink } from '../config/pipeline-file/receiver.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Found } from './files/discovery.ts';
import type { TrackedFile } from './files/tracked-file.ts';
import type { Tracker } from './files/tracker.ts';
import { Intake, type Warn } from './intake.ts';
import type { Marks } from './offsets/progress.ts';
import type { Plan } from './plan.ts';
import { FileReader } from './reading/file-reader.ts';

/** `busy`: the time is up; `full`: a queue is; `idle`: all is read. */
export type State = 'busy' | 'full' | 'idle';

const ENTRIES_PER_STEP = 64;
const STEPS_PER_TURN = 64;
const POLLS_REMEMBERED = 3;
/** A writer may go on with a renamed file until it is told to reopen its log. */
const ROTATED_GRACE_MS = 5000;

/** Does the reading, synchronously and in small steps, whenever it is given time. */
export class Tailer {
  readonly tracker: Tracker;
  readonly #plan: Plan;
  readonly #sink: LogSink;
  readonly #warn: Warn;
  readonly #intake: Intake;
  #readers = new WeakMap<TrackedFile, FileReader>();
  #survey: Generator<void> | undefined;
  #round: Generator<void, boolean> | undefined;
  #pausedUntil = 0;
  /** Those of the last survey, which have been reported. */
  #obstacles: Found['obstacles'] = new Map();

  constructor(plan: Plan, sink: LogSink, tracker: Tracker, warn: Warn) {
    this.#plan = plan;
    this.#sink = sink;
    this.tracker = tracker;
    this.#warn = warn;
    this.#intake = new Intake(plan, sink, warn);
    for (const file of tracker.files) file.isConfirmed = false;
    tracker.handles.limit = plan.maxOpenFiles;
  }

  get isSurveying(): boolean {
    return this.#survey !== undefined;
  }

  get unreadBytes(): number {
    return this.#readable().reduce((total, file) => total + this.#readerOf(file).unreadBytes, 0);
  }

  /** `work` does it, also while the queues are full, so that files rotated meanwhile are not missed. */
  survey(found: Found, skipsContent: boolean = false): void {
    const { fingerprintSize } = this.#plan;
    for (const [name, error] of found.obstacles)
      if (!this.#obstacles.has(name)) this.#warn(name, `cannot read ${name}: ${messageOf(error)}`);
    this.#obstacles = found.obstacles;
    this.#survey = this.tracker.survey(found, { fingerprintSize, skipsContent, warn: this.#warn });
  }

  finishSurvey(deadline: number = Infinity): boolean {
    while (this.#survey && performance.now() < deadline)
      if (this.#survey.next().done) this.#survey = undefined;
    return this.#survey === undefined;
  }

  work(deadline: number): State {
    if (!this.finishSurvey(deadline)) return 'busy';
    do {
      if (!this.#sink.hasRoom() || performance.now() < this.#pausedUntil) return 'full';
      if (this.#intake.isEmpty) {
        const { done, value: foundWork } = (this.#round ??= this.#oneRound()).next();
        if (done) this.#round = undefined;
        if (done && !foundWork && this.#intake.isEmpty) return 'idle';
      }
      this.#intake.deliverWhileRoom();
    } while (performance.now() < deadline);
    return 'busy';
  }

  /** Hands on what the operators hold, room or not, and unfinished entries if nobody will read them later. */
  flush(includesUnfinished: boolean): void {
    for (const file of this.#readable()) {
      const reader = this.#readerOf(file);
      const isGone = file.location === undefined;
      if (isGone || (includesUnfinished && !reader.hasWork)) reader.finish();
    }
    this.#intake.chain.flush();
    this.#intake.deliverAll();
  }

  /** For the files that moved on, how far records have been handed over. Undefined while some wait for room. */
  marks(): Marks | undefined {
    if (!this.#intake.isEmpty) return undefined;
    const marks: Marks = new Map(Array.from(this.tracker.files, (file) => [file, file.read]));
    for (const { file, offset, records } of this.#intake.chain.heldSources()) {
      const mark = marks.get(file as TrackedFile);
      if (mark && offset < mark.offset) marks.set(file as TrackedFile, { offset, records });
    }
    for (const [file, { offset }] of marks) if (offset <= file.committed.offset) marks.delete(file);
    return marks;
  }

  /** Goes back to the committed marks, and reads on from there after a pause. */
  rewind(pause: number): void {
    this.flush(false);
    for (const file of this.tracker.files) file.read = file.committed;
    this.#readers = new WeakMap();
    this.#round = undefined;
    this.#pausedUntil = performance.now() + pause;
  }

  #readable(): TrackedFile[] {
    return [...this.tracker.files].filter((file) => !file.isExcluded);
  }

  #readerOf(file: TrackedFile): FileReader {
    let reader = this.#readers.get(file);
    if (!reader) {
      reader = new FileReader(file, this.tracker.handles, this.#plan.reading, this.#intake.listenerFor(file));
      this.#readers.set(file, reader);
    }
    return reader;
  }

  /** Gives each file a turn, and tells whether any had work. */
  *#oneRound(): Generator<void, boolean> {
    const behind = new Set<string>();
    const startedAt = performance.now();
    let foundWork = false;
    for (const file of this.#readable()) {
      if (behind.has(file.firstPath)) continue;
      const reader = this.#readerOf(file);
      for (let steps = 0; reader.hasWork && (steps < STEPS_PER_TURN || reader.isInChunk); steps++) {
        foundWork = true;
        yield this.#step(file, reader);
      }
      if (reader.hasWork) behind.add(file.firstPath);
      else if (file.missedPolls >= POLLS_REMEMBERED && !file.isExcluded) yield this.#retire(file, reader);
    }
    // Not as of now: after a pause in this round, the rest of a held entry may be waiting in its file.
    this.#intake.chain.expire(startedAt);
    return foundWork;
  }

  #step(file: TrackedFile, reader: FileReader): void {
    try {
      reader.step(ENTRIES_PER_STEP);
    } catch (error) {
      // The next poll then sees a change, and so tries again.
      file.modified = 0n;
      this.#warn(file.path, `cannot read ${file.path}: ${messageOf(error)}`);
    }
  }

  #retire(file: TrackedFile, reader: FileReader): void {
    if (file.location && !file.isDeleted && performance.now() - file.lastActive < ROTATED_GRACE_MS) return;
    reader.finish();
    // Until its records are delivered, it may have to be read again.
    if (file.location && file.committed.offset < file.read.offset) return;
    if (reader.unreadBytes > 0) {
      this.#warn(
        `lost ${file.path}`,
        `${file.path} was truncated or removed with ${reader.unreadBytes} bytes or more unread`,
      );
    }
    this.tracker.forget(file);
  }
}
