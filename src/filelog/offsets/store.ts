import { hash } from 'node:crypto';
import { accessSync, constants, existsSync, lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { StorageSettings } from '../../config/pipeline-file/receiver.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { SavedFile } from '../files/tracked-file.ts';
import { Lock } from './lock.ts';
import { OffsetFile } from './offset-file.ts';

export interface StoreOptions {
  readonly id: string;
  readonly storage: StorageSettings | undefined;
  /** Equal in the processes that would read the same files for the same pipeline file. */
  readonly purpose: string;
  warn(key: string, message: string): void;
}

/** Longer than a reload takes to reach every process. */
const DISAGREEMENT_MS = 5000;
/** Still writable in a container whose root file system is not. */
const SHARED_MEMORY = '/dev/shm';

function storageFolder({ directory, createDirectory, directoryPermissions }: StorageSettings): string {
  if (createDirectory) mkdirSync(directory, { recursive: true, mode: directoryPermissions });
  accessSync(`${directory}/.`, constants.W_OK);
  return path.resolve(directory);
}

function privateFolderIn(parent: string): string {
  const user = process.getuid?.();
  const folder = path.join(parent, `org-otel-filelog-${user ?? 'user'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (user !== undefined && (!stats.isDirectory() || stats.uid !== user || stats.mode & 0o022)) {
    throw new Error(`${folder} is not private to this user`);
  }
  accessSync(folder, constants.W_OK);
  return folder;
}

function privateFolder(): string {
  try {
    return privateFolderIn(tmpdir());
  } catch (error) {
    if (!existsSync(SHARED_MEMORY)) throw error;
    return privateFolderIn(SHARED_MEMORY);
  }
}

/** The path, without its ending, of the lock and the offsets. */
function choosePlace(
  { id, storage, warn }: StoreOptions,
  digest: string,
): { base?: string; isDurable: boolean } {
  try {
    const name = id
      .replace(/^file_log/, 'filelog')
      .replace(/[^\w.-]/gu, (character) => `~${Buffer.from(character).toString('hex')}`);
    if (storage) return { base: path.join(storageFolder(storage), name), isDurable: true };
  } catch (error) {
    warn(
      'storage',
      `offsets will not survive a restart. Create the storage directory or set create_directory: ${messageOf(error)}`,
    );
  }
  try {
    return { base: path.join(privateFolder(), digest), isDurable: false };
  } catch (error) {
    warn(
      'lock',
      `cannot keep other processes from reading the same files. Set storage or TMPDIR: ${messageOf(error)}`,
    );
    return { isDurable: false };
  }
}

/**
 * The right to read a receiver's files, and the offsets that go with it. Without `storage` both are in the
 * temporary folder, and the offsets only pass between processes whose lives overlap. Never throws.
 */
export class Store {
  readonly isDurable: boolean;
  readonly #base: string | undefined;
  readonly #warn: StoreOptions['warn'];
  readonly #digest: string;
  readonly #offsets: OffsetFile | undefined;
  #lock: Lock | undefined;
  #agreedAt = performance.now();
  #isHeld = false;

  constructor(options: StoreOptions) {
    this.#warn = options.warn;
    this.#digest = hash('sha256', options.purpose).slice(0, 32);
    const { base, isDurable } = choosePlace(options, this.#digest);
    this.#base = base;
    this.isDurable = isDurable;
    if (base === undefined) return;
    this.#lock = new Lock(`${base}.lock`);
    this.#offsets = new OffsetFile(`${base}.offsets.json`, isDurable && options.storage!.fsync, options.warn);
  }

  /** After a reload, keeps the place in the queue if it is the same queue, and leaves the old one if not. */
  succeed(previous: Store): void {
    if (previous.#base !== this.#base) return previous.release();
    this.#lock = previous.#lock;
    this.#isHeld = previous.#isHeld;
  }

  check(): 'waiting' | 'acquired' | 'held' {
    let state: ReturnType<Store['check']> = this.#isHeld ? 'held' : 'acquired';
    try {
      state = this.#lock?.check(this.#digest) ?? state;
    } catch (error) {
      this.#warn('lock', `cannot keep other processes from reading the same files: ${messageOf(error)}`);
    }
    this.#isHeld = state !== 'waiting';
    if ((this.#lock?.holderPurpose ?? this.#digest) === this.#digest) this.#agreedAt = performance.now();
    if (performance.now() - this.#agreedAt > DISAGREEMENT_MS) {
      this.#warn(
        'purpose',
        'not reading: a process with other settings uses this receiver id and storage directory',
      );
    }
    return state;
  }

  /** What another process, or with `storage` an earlier one, has left. */
  load(): SavedFile[] | undefined {
    return this.isDurable || this.#lock?.hadCompany ? this.#offsets?.load() : undefined;
  }

  save(files: SavedFile[]): void {
    if (this.#isHeld) this.#offsets?.save(files);
  }

  /** Whether what is left unread now will be read later, by this service or by a process in the queue. */
  get hasSuccessor(): boolean {
    try {
      return this.isDurable || (this.#lock?.hasWaiters ?? false);
    } catch {
      return false;
    }
  }

  release(): void {
    try {
      if (!this.hasSuccessor) this.#offsets?.remove();
      this.#lock?.release();
    } catch (error) {
      this.#warn('lock', `cannot remove its lock: ${messageOf(error)}`);
    }
    this.#isHeld = false;
  }
}
