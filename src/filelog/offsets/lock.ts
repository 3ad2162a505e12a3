import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { isGone } from '../files/handles.ts';

export const HEARTBEAT_MS = 1000;
/** For a holder whose death cannot be seen: in another container, or a thread. */
export const SILENCE_MS = 15_000;

interface Ticket {
  readonly version: 1;
  readonly pid: number;
  /** Where `pid` has a meaning. */
  readonly space: string;
  /** A digest of what its owner would read. All have one length. */
  readonly purpose: string;
}

function processSpace(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function readTicket(file: string): Partial<Ticket> {
  try {
    return JSON.parse(readFileSync(file, 'utf8')) ?? {};
  } catch {
    // It is being written; its age decides.
    return {};
  }
}

/**
 * A queue of numbered ticket files in a folder, since Node has no file locks. The lowest ticket whose owner
 * lives holds the lock, so nobody ever has to replace another's file. File errors are thrown.
 */
export class Lock {
  readonly folder: string;
  /** Another process was in the queue when this one joined, so what it left behind is current. */
  hadCompany = false;
  /** What the process ahead of this one reads. */
  holderPurpose: string | undefined;
  readonly #space = processSpace();
  #purpose = '';
  #number: number | undefined;
  #isHeld = false;
  #lastBeat = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** To be called about once in `HEARTBEAT_MS` or more often, also by those who wait. */
  check(purpose: string): 'waiting' | 'acquired' | 'held' {
    if (this.#number !== undefined) this.#beat(this.#number, purpose);
    if (this.#isHeld) return 'held';
    this.#number ??= this.#join(purpose);
    const ahead = this.#tickets().find((number) => number < this.#number! && this.#isAlive(number));
    this.holderPurpose = ahead === undefined ? undefined : readTicket(this.#fileOf(ahead)).purpose;
    this.#isHeld = ahead === undefined;
    this.hadCompany ||= !this.#isHeld;
    return this.#isHeld ? 'acquired' : 'waiting';
  }

  get hasWaiters(): boolean {
    return this.#tickets().some((number) => number !== this.#number && this.#isAlive(number));
  }

  release(): void {
    if (this.#number !== undefined) rmSync(this.#fileOf(this.#number), { force: true });
    this.#number = undefined;
    this.#isHeld = false;
    try {
      rmdirSync(this.folder);
    } catch {
      // Others are still in the queue.
    }
  }

  #fileOf(number: number): string {
    return path.join(this.folder, String(number));
  }

  #tickets(): number[] {
    const numbers = readdirSync(this.folder)
      .filter((name) => /^\d+$/.test(name))
      .map(Number);
    return numbers.sort((a, b) => a - b);
  }

  #write(number: number, purpose: string, flag: string): void {
    const ticket: Ticket = { version: 1, pid: process.pid, space: this.#space, purpose };
    writeFileSync(this.#fileOf(number), JSON.stringify(ticket), { flag, mode: 0o600 });
    this.#purpose = purpose;
    this.#lastBeat = Date.now();
  }

  #join(purpose: string): number {
    for (let attempt = 1; ; attempt++) {
      try {
        mkdirSync(this.folder, { recursive: true, mode: 0o700 });
        // From the clock, so that a ticket that was removed as dead is not given out again.
        const number = Math.max(Date.now(), (this.#tickets().at(-1) ?? 0) + 1);
        this.#write(number, purpose, 'wx');
        // The owner of a higher ticket may have looked before this one existed.
        if (this.#tickets().at(-1) === number) return number;
        rmSync(this.#fileOf(number), { force: true });
      } catch (error) {
        const lostRace = isGone(error) || (error as NodeJS.ErrnoException).code === 'EEXIST';
        if (!lostRace || attempt >= 100) throw error;
      }
    }
  }

  #beat(number: number, purpose: string): void {
    const now = Date.now();
    try {
      if (purpose !== this.#purpose) this.#write(number, purpose, 'r+');
      if (Math.abs(now - this.#lastBeat) < HEARTBEAT_MS) return;
      utimesSync(this.#fileOf(number), now / 1000, now / 1000);
      this.#lastBeat = now;
    } catch (error) {
      if (!isGone(error)) throw error;
      // This process was silent for so long that another took it for dead.
      this.#number = undefined;
      this.#isHeld = false;
      this.hadCompany = true;
    }
  }

  /** Removes the ticket if it is not. */
  #isAlive(number: number): boolean {
    const file = this.#fileOf(number);
    const { pid, space } = readTicket(file);
    const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const hasExited = space === this.#space && pid !== undefined && pid > 0 && !isRunning(pid);
    if (!hasExited && Math.abs(Date.now() - modified) < SILENCE_MS) return true;
    rmSync(file, { force: true });
    return false;
  }
}
