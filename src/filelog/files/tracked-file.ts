import { fstatSync } from 'node:fs';
import type { Mark } from '../entries/entry.ts';
import { hasSample, type Sample } from './sample.ts';

/** What is stored of a file. */
export interface SavedFile extends Mark {
  readonly path: string;
  readonly head: Sample;
  readonly tail?: Sample | undefined;
  readonly copied?: boolean;
}

/** One run of log content. It keeps its identity when it is renamed or copied, and ends when it is truncated. */
export class TrackedFile {
  /** The last name under which `include` matched it, which its attributes show. */
  path: string;
  /** The name under which it was first seen. Files that share one are read oldest first. */
  readonly firstPath: string;
  /** The fingerprint. */
  head: Sample;
  /** Of the fingerprint, if this process has seen it. Much cheaper to compare than the digest. */
  headChecksum: number | undefined;
  /** The last bytes read. They tell apart files that start alike, as with a long banner. */
  tail: Sample | undefined;
  /** Now read from a copy, which may lack the last bytes that were read from the original. */
  copied: boolean;
  /** Where the content is now, if anywhere. */
  location: { path: string; inode: string } | undefined;
  descriptor: number | undefined;
  size = 0;
  modified = 0n;
  /** Up to here, entries have been handed to the operators. */
  read: Mark;
  /** Up to here, records have been delivered. */
  committed: Mark;
  /** The polls in a row in which `include` did not match it. */
  missedPolls = 0;
  /** The current patterns have matched it. */
  isConfirmed = false;
  /** The patterns no longer match its path: remembered, and not read. */
  isExcluded = false;
  /** There may be bytes that have not been looked at. */
  hasNews = true;
  lastActive = performance.now();

  constructor({ path, head, tail, copied = false, offset, records }: SavedFile) {
    this.path = this.firstPath = path;
    this.head = head;
    this.tail = tail;
    this.copied = copied;
    this.read = this.committed = { offset, records };
  }

  get saved(): SavedFile {
    const { path, head, tail, copied, committed } = this;
    return { path, offset: committed.offset, records: committed.records, head, tail, copied };
  }

  get isDeleted(): boolean {
    return this.descriptor !== undefined && fstatSync(this.descriptor).nlink === 0;
  }

  endsBeforeTail(size: number): boolean {
    return this.tail !== undefined && size < this.tail.position + this.tail.length;
  }

  hasTailIn(descriptor: number): boolean {
    return this.tail === undefined || hasSample(descriptor, this.tail);
  }

  /** Whether the open file still has the content that was read from it. */
  isIn(descriptor: number): boolean {
    if (!hasSample(descriptor, this.head)) return false;
    return this.hasTailIn(descriptor) || (this.copied && this.endsBeforeTail(fstatSync(descriptor).size));
  }
}
