import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { messageOf } from '../../diagnostics/printable.ts';
import { isGone } from '../files/handles.ts';
import type { Sample } from '../files/sample.ts';
import type { SavedFile } from '../files/tracked-file.ts';

const VERSION = 1;
const LONGEST_SAMPLE = 2 ** 24;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function isSample(sample: Partial<Sample> | null | undefined): boolean {
  if (!isCount(sample?.position) || !isCount(sample.length)) return false;
  return sample.length <= LONGEST_SAMPLE && typeof sample.sha256 === 'string';
}

function isSavedFile(file: Partial<SavedFile> | null): boolean {
  if (typeof file?.path !== 'string' || !isCount(file.offset) || !isCount(file.records)) return false;
  return isSample(file.head) && (file.tail === undefined || isSample(file.tail));
}

function parse(text: string): SavedFile[] {
  let content: { version?: unknown; files?: unknown } | null;
  try {
    content = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw new Error('it is not JSON');
  }
  if (content?.version !== VERSION)
    throw new Error(`its format version is ${String(content?.version)}, not ${VERSION}`);
  if (!Array.isArray(content.files) || !content.files.every(isSavedFile))
    throw new Error('its list of files is damaged');
  return content.files;
}

/** The stored offsets of one receiver. Only the holder of its lock uses them. */
export class OffsetFile {
  readonly #path: string;
  readonly #flushes: boolean;
  readonly #warn: (key: string, message: string) => void;
  #lastText: string | undefined;

  constructor(path: string, flushes: boolean, warn: (key: string, message: string) => void) {
    this.#path = path;
    this.#flushes = flushes;
    this.#warn = warn;
  }

  /** Undefined if there are none, or none but those that this object wrote. */
  load(): SavedFile[] | undefined {
    try {
      const text = readFileSync(this.#path, 'utf8');
      return text === this.#lastText ? undefined : parse(text);
    } catch (error) {
      if (!isGone(error)) this.#setAside(messageOf(error));
      return undefined;
    }
  }

  /** Replaces the file in one step, so that a crash leaves the old offsets or the new ones. */
  save(files: SavedFile[]): void {
    const text = `${JSON.stringify({ version: VERSION, files })}\n`;
    if (text === this.#lastText) return;
    try {
      writeFileSync(`${this.#path}.new`, text, { mode: 0o600, flush: this.#flushes });
      renameSync(`${this.#path}.new`, this.#path);
      this.#lastText = text;
    } catch (error) {
      this.#warn('save', `cannot save offsets, so a restart may repeat lines: ${messageOf(error)}`);
    }
  }

  remove(): void {
    this.#lastText = undefined;
    rmSync(this.#path, { force: true });
  }

  #setAside(reason: string): void {
    let kept = `${this.#path}.unreadable`;
    try {
      renameSync(this.#path, kept);
    } catch {
      kept = this.#path;
    }
    this.#warn('load', `cannot use the offsets in ${kept}: ${reason}. start_at applies as on a first start.`);
  }
}
