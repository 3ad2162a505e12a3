import type { Position } from './tree.ts';

interface Finding {
  readonly position: Position | undefined;
  readonly message: string;
}

/** Collects all that is wrong with a file, so that one run reports everything. */
export class Findings {
  readonly file: string;
  /** Where relative paths start. A reload keeps the first one, even if the app has changed directory. */
  readonly directory: string;
  /** Parts of the file that mean nothing in a process. */
  readonly #ignored = new Set<string>();
  readonly #warnings = new Set<string>();
  readonly #errors: Finding[] = [];
  #muted = false;

  constructor(file: string, directory: string = process.cwd()) {
    this.file = file;
    this.directory = directory;
  }

  fail(position: Position | undefined, message: string): void {
    if (!this.#muted) this.#errors.push({ position, message });
  }

  ignore(path: string): void {
    if (!this.#muted) this.#ignored.add(path);
  }

  /** Reads a component that no pipeline here runs, only to learn its keys: its values cannot matter. */
  muted(read: () => void): void {
    this.#muted = true;
    read();
    this.#muted = false;
  }

  warn(position: Position, message: string): void {
    if (!this.#muted) this.#warnings.add(`${this.place(position)}: ${message}`);
  }

  place(position: Position | undefined): string {
    return position ? `${this.file}:${position.line}:${position.column}` : this.file;
  }

  get failed(): boolean {
    return this.#errors.length > 0;
  }

  /** Ready to print, in the order of the file. */
  errors(): string[] {
    const sorted = this.#errors.toSorted(
      ({ position: left }, { position: right }) =>
        (left?.line ?? 0) - (right?.line ?? 0) || (left?.column ?? 0) - (right?.column ?? 0),
    );
    return [...new Set(sorted.map(({ position, message }) => `${this.place(position)}: ${message}`))];
  }

  /** The warnings, and one notice that names everything ignored. */
  notices(): string[] {
    const ignored = `${this.file}: ignored, as they have no effect in a process: ${[...this.#ignored].join(', ')}`;
    return [...(this.#ignored.size > 0 ? [ignored] : []), ...this.#warnings];
  }
}
