import { type BigIntStats, closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import type { TrackedFile } from './tracked-file.ts';

export interface OpenFile {
  readonly path: string;
  readonly descriptor: number;
  readonly inode: string;
  readonly size: number;
}

export const inodeOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

export function isGone(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}

export function statOf(path: string): BigIntStats | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() ? stats : undefined;
}

/** Undefined for what is gone or is no regular file. The caller closes it. */
export function openFile(path: string): OpenFile | undefined {
  let descriptor: number;
  try {
    // Opening a named pipe would otherwise block the process.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
  let stats: BigIntStats | undefined;
  try {
    stats = fstatSync(descriptor, { bigint: true });
  } finally {
    if (!stats?.isFile()) closeSync(descriptor);
  }
  return stats.isFile() ? { path, descriptor, inode: inodeOf(stats), size: Number(stats.size) } : undefined;
}

/** Keeps files open, so that one that is renamed or deleted can be read to its end, up to `max_concurrent_files`. */
export class Handles {
  readonly #open = new Set<TrackedFile>();
  readonly #byInode = new Map<string, TrackedFile>();
  limit: number = Infinity;

  ownerOf(inode: string): TrackedFile | undefined {
    return this.#byInode.get(inode);
  }

  /** Takes the descriptor over. */
  attach(file: TrackedFile, { path, descriptor, inode, size }: OpenFile): void {
    this.detach(file);
    while (this.#open.size >= this.limit) this.#close(this.#leastNeeded());
    file.location = { path, inode };
    file.descriptor = descriptor;
    file.size = size;
    file.hasNews = true;
    this.#open.add(file);
    this.#byInode.set(inode, file);
  }

  detach(file: TrackedFile): void {
    this.#close(file);
    if (file.location) this.#byInode.delete(file.location.inode);
    file.location = undefined;
  }

  /** Opens the file again if need be. It is detached if its content is no longer there. */
  descriptorOf(file: TrackedFile): number | undefined {
    if (file.descriptor === undefined && file.location) {
      const opened = openFile(file.location.path);
      if (opened?.inode === file.location.inode && file.isIn(opened.descriptor)) {
        this.attach(file, opened);
      } else {
        if (opened) closeSync(opened.descriptor);
        this.detach(file);
      }
    }
    return file.descriptor;
  }

  /** False, and the file is detached, if it was truncated or replaced. */
  verify(file: TrackedFile): boolean {
    const descriptor = this.descriptorOf(file);
    if (descriptor !== undefined && file.isIn(descriptor)) return true;
    this.detach(file);
    return false;
  }

  /** One that can be opened again by name goes before one that was rotated away. */
  #leastNeeded(): TrackedFile {
    const rank = (file: TrackedFile): number => (file.missedPolls > 0 ? Infinity : file.lastActive);
    return [...this.#open].reduce((least, file) => (rank(file) < rank(least) ? file : least));
  }

  #close(file: TrackedFile): void {
    const { descriptor } = file;
    file.descriptor = undefined;
    this.#open.delete(file);
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
