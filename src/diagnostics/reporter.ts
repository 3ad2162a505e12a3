import { writeSync } from 'node:fs';
import { printable, printableLines } from './printable.ts';

const REPEAT_AFTER_MS = 60_000;
const MAX_KEYS = 200;

export interface ReporterOptions {
  write?: (text: string) => void;
  now?: () => number;
}

/** Everything that we say goes through here: to stderr, prefixed, with control characters escaped. */
export class Reporter {
  readonly #write: (text: string) => void;
  readonly #now: () => number;
  readonly #recent = new Map<string, { at: number; repeats: number }>();

  constructor({ write = writeToStderr, now = Date.now }: ReporterOptions = {}) {
    this.#write = write;
    this.#now = now;
  }

  /** Says it now. The message may have several lines, as an error with a caret does. */
  report(message: string): void {
    this.#write(`[@org/otel] ${printableLines(message)}\n`);
  }

  /** Says one line, and any `details` below it, at most once a minute for each `key`. */
  warn(key: string, message: string, details?: string): void {
    const now = this.#now();
    if (this.#recent.size >= MAX_KEYS && !this.#recent.has(key)) key = this.#makeRoom(now) ? key : '';
    const last = this.#recent.get(key);
    if (last && now - last.at < REPEAT_AFTER_MS) {
      last.repeats++;
      return;
    }
    this.#recent.set(key, { at: now, repeats: 0 });
    const repeats = last?.repeats ? ` (${last.repeats} more since the last report)` : '';
    this.report(printable(message) + repeats + (details ? `\n${details}` : ''));
  }

  #makeRoom(now: number): boolean {
    for (const [key, { at }] of this.#recent) if (now - at >= REPEAT_AFTER_MS) this.#recent.delete(key);
    return this.#recent.size < MAX_KEYS;
  }
}

/** Not `process.stderr`: a closed pipe would raise an error in the app, and a worker's stream is lost at exit. */
export function writeToStderr(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // There is nowhere left to say it.
  }
}
