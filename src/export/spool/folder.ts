import { mkdirSync, readdirSync, renameSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Reporter } from '../../diagnostics/reporter.ts';
import { heldName, isFree, parseName, type Entry } from './file-names.ts';

const MAX_BYTES = 256 * 1024 * 1024;
const MAX_FILES = 10_000;
const MAX_AGE_DAYS = 7;
const WRITE_HOLD_MS = 60_000;
/** How long a count of the folder, or a failure to write to it, is believed. */
const RECHECK_MS = 1000;

/** The spool's directory, which every destination and any number of processes share. */
export class SpoolFolder {
  readonly path: string;
  readonly #reporter: Reporter;
  readonly #maxBytes: number;
  #usage = { bytes: 0, files: 0, at: -Infinity };
  #failedAt = -Infinity;

  constructor(directory: string, reporter: Reporter, maxBytes: number = MAX_BYTES) {
    this.path = path.resolve(directory);
    this.#reporter = reporter;
    this.#maxBytes = maxBytes;
  }

  pathOf(name: string): string {
    return path.join(this.path, name);
  }

  /** Oldest first. Removes what has expired, and what a process left half-written. */
  list(): Entry[] {
    let names: string[] = [];
    try {
      names = readdirSync(this.path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        this.warn('read', `cannot be read (${messageOf(error)})`);
    }
    const entries = names
      .flatMap((name) => parseName(name) ?? [])
      .filter((entry) => !this.#discardIfDead(entry));
    const bytes = entries.reduce((total, entry) => total + entry.bytes, 0);
    this.#usage = { bytes, files: entries.length, at: performance.now() };
    return entries.sort((left, right) => (left.base < right.base ? -1 : 1));
  }

  /** Whether it is worth preparing a file of this size. */
  hasRoom(bytes: number): boolean {
    const now = performance.now();
    if (now - this.#failedAt < RECHECK_MS) return false;
    if (now - this.#usage.at > RECHECK_MS) this.list();
    if (this.#usage.bytes + bytes <= this.#maxBytes && this.#usage.files < MAX_FILES) return true;
    this.warn(
      'full',
      `is full (${this.#usage.files} files, ${this.#usage.bytes} bytes). Batches wait in memory`,
    );
    return false;
  }

  /** The file appears whole or not at all. */
  write(name: string, content: Uint8Array): boolean {
    const draft = heldName(name, 'writing', WRITE_HOLD_MS);
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      writeFileSync(this.pathOf(draft), content, { mode: 0o600, flag: 'wx' });
      renameSync(this.pathOf(draft), this.pathOf(name));
    } catch (error) {
      this.remove(draft);
      this.#failedAt = performance.now();
      this.warn('write', `cannot be written (${messageOf(error)}). Batches wait in memory`);
      return false;
    }
    this.#usage.bytes += content.length;
    this.#usage.files++;
    return true;
  }

  /** Of several processes that rename one file, exactly one succeeds. */
  rename(from: string, to: string): boolean {
    return succeeds(() => renameSync(this.pathOf(from), this.pathOf(to)));
  }

  remove(name: string): boolean {
    return succeeds(() => unlinkSync(this.pathOf(name)));
  }

  /** Another user's file is never sent under our credentials. */
  isOurs(name: string): boolean {
    let owner: number | undefined;
    succeeds(() => (owner = statSync(this.pathOf(name)).uid));
    return !process.geteuid || owner === process.geteuid();
  }

  warn(key: string, problem: string): void {
    this.#reporter.warn(`spool ${key}`, `The spool ${this.path} (OTEL_NODE_SPOOL_DIR) ${problem}.`);
  }

  #discardIfDead(entry: Entry): boolean {
    const isTorn = entry.holder?.state === 'writing';
    const isExpired = Date.now() - entry.created > MAX_AGE_DAYS * 86_400_000;
    if (!(isTorn || isExpired) || !isFree(entry) || !this.remove(entry.name)) return false;
    const what = isTorn ? 'that was left half-written' : `that nobody sent in ${MAX_AGE_DAYS} days`;
    this.warn(
      what,
      `had a file ${what}, ${entry.base}. It is removed, and its ${entry.items} records are lost`,
    );
    return true;
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
