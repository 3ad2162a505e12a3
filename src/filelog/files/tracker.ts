import { closeSync, fstatSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Found } from './discovery.ts';
import { Handles, inodeOf, isGone, openFile, statOf } from './handles.ts';
import { identify, identifyUnchanged, isSettled, mayStartAlike } from './identify.ts';
import { bytesBefore, prefixChecksums, readBytes, sampleOf } from './sample.ts';
import { type SavedFile, TrackedFile } from './tracked-file.ts';

export interface SurveyOptions {
  readonly fingerprintSize: number;
  /** Files that are not known yet are read from their end. */
  readonly skipsContent: boolean;
  warn(key: string, message: string): void;
}

/** Knows which content is in which file. It outlives a reload of the settings. */
export class Tracker {
  /** Oldest first. */
  readonly files = new Set<TrackedFile>();
  readonly handles = new Handles();

  constructor(saved: readonly SavedFile[] = []) {
    for (const file of saved) this.files.add(new TrackedFile(file));
  }

  forget(file: TrackedFile): void {
    this.handles.detach(file);
    this.files.delete(file);
  }

  close(): void {
    for (const file of this.files) this.handles.detach(file);
  }

  /** Matches the paths that the patterns found to known content. Yields after each file, and may be left there. */
  *survey({ paths, obstacles }: Found, given: SurveyOptions): Generator<void> {
    const unreadable = new Set<string>();
    const warn = (name: string, message: string): void => {
      unreadable.add(name);
      given.warn(name, message);
    };
    const options = { ...given, warn };
    const listed = new Set<TrackedFile>();
    const unknown: { name: string; modified: bigint }[] = [];
    for (const name of paths) {
      yield guarded(name, options, () => {
        const stats = statOf(name);
        if (!stats) return;
        const file = this.handles.ownerOf(inodeOf(stats));
        if (file && listed.has(file)) return;
        if (file) file.location!.path = name;
        if (file && this.#refresh(file, Number(stats.size), stats.mtimeNs, options)) list(file, name, listed);
        else if (stats.size > 0n) unknown.push({ name, modified: stats.mtimeNs });
      });
    }
    for (const file of this.files) {
      if (listed.has(file)) continue;
      file.missedPolls++;
      yield guarded(file.path, options, () => this.#refreshUnlisted(file, options));
    }
    unknown.sort((a, b) => Number(a.modified - b.modified));
    const undecided: string[] = [];
    for (const { name } of unknown) {
      yield guarded(name, options, () => this.#admit(name, listed, options, false) || undecided.push(name));
    }
    for (const name of undecided)
      yield guarded(name, options, () => this.#admit(name, listed, options, true));
    const matched = new Set(paths);
    for (const file of this.files) {
      if (listed.has(file)) continue;
      yield guarded(file.path, options, () => {
        // The patterns may have changed since it was last matched.
        const mayBeExcluded = !file.isConfirmed && !matched.has(file.path);
        if (mayBeExcluded && statOf(file.path)) file.isExcluded = true;
        else if (file.isExcluded) this.forget(file);
        else if (!file.location) this.#lookFor(file, options);
      });
      // To forget a file that only fails to open for now would be to repeat it later.
      if (unreadable.has(file.path) || isWithin(file.path, obstacles.keys())) file.missedPolls = 1;
    }
  }

  /** False if the file no longer has the content. */
  #refresh(file: TrackedFile, size: number, modified: bigint, { fingerprintSize }: SurveyOptions): boolean {
    if (size === file.size && modified === file.modified) return true;
    const descriptor = this.handles.descriptorOf(file);
    const canGrow = descriptor !== undefined && file.head.length < Math.min(size, fingerprintSize);
    const head = canGrow ? readBytes(descriptor, 0, Math.min(size, fingerprintSize)) : undefined;
    if (!this.handles.verify(file)) return false;
    if (head && head.length > file.head.length) {
      file.head = sampleOf(head, 0);
      file.headChecksum = prefixChecksums(head)[head.length];
    }
    Object.assign(file, { size, modified, hasNews: true });
    return true;
  }

  #refreshUnlisted(file: TrackedFile, options: SurveyOptions): void {
    const descriptor = this.handles.descriptorOf(file);
    if (descriptor === undefined) return;
    const { size, mtimeNs } = fstatSync(descriptor, { bigint: true });
    this.#refresh(file, Number(size), mtimeNs, options);
  }

  /** False if the decision has to wait until the other files have had their turn. */
  #admit(name: string, listed: Set<TrackedFile>, options: SurveyOptions, isLastTurn: boolean): boolean {
    const opened = openFile(name);
    if (!opened) return true;
    let file: TrackedFile | undefined;
    try {
      // It may have been renamed to this since the start of the survey.
      if (this.handles.ownerOf(opened.inode)) return true;
      const head = readBytes(opened.descriptor, 0, Math.min(opened.size, options.fingerprintSize));
      if (head.length === 0) return true;
      const checksums = prefixChecksums(head);
      const identity =
        identifyUnchanged(opened, this.files) ??
        identify(opened, mayStartAlike(this.files, checksums), this.handles, options.fingerprintSize);
      if (identity.kind === 'duplicate') return true;
      if (identity.kind === 'shorter' && !(isLastTurn && isSettled(identity))) return false;
      if ('file' in identity) {
        file = identity.file;
        file.copied = identity.kind === 'shorter';
      } else {
        const offset = options.skipsContent ? opened.size : 0;
        const last = bytesBefore(opened.descriptor, offset);
        const tail = offset > 0 ? sampleOf(last, offset - last.length) : undefined;
        file = new TrackedFile({ path: name, head: sampleOf(head, 0), tail, offset, records: 0 });
        this.files.add(file);
      }
      file.headChecksum = checksums[file.head.length];
      this.handles.attach(file, opened);
      list(file, name, listed);
      return true;
    } finally {
      if (!file) closeSync(opened.descriptor);
    }
  }

  /** Rotation may have put the content under a name that `include` does not match, beside the old one. */
  #lookFor(file: TrackedFile, options: SurveyOptions): void {
    const { dir, name: stem, base } = path.parse(file.path);
    const names = readdirSync(dir).filter((name) => name.startsWith(stem) && name !== base);
    for (const name of names) if (this.#tryAt(path.join(dir, name), file, options)) return;
  }

  #tryAt(name: string, file: TrackedFile, options: SurveyOptions): boolean {
    let isFound = false;
    guarded(name, options, () => {
      const opened = openFile(name);
      if (!opened) return;
      try {
        if (this.handles.ownerOf(opened.inode)) return;
        const identity = identify(opened, [file], this.handles, options.fingerprintSize);
        if (!('file' in identity) || !isSettled(identity)) return;
        isFound = true;
        file.copied = identity.kind === 'shorter';
        file.lastActive = performance.now();
        this.handles.attach(file, opened);
      } finally {
        if (!isFound) closeSync(opened.descriptor);
      }
    });
    return isFound;
  }
}

function isWithin(name: string, places: Iterable<string>): boolean {
  return [...places].some((place) => name === place || name.startsWith(place + path.sep));
}

function list(file: TrackedFile, name: string, listed: Set<TrackedFile>): void {
  file.path = name;
  file.missedPolls = 0;
  file.isConfirmed = true;
  file.isExcluded = false;
  listed.add(file);
}

/** One file that cannot be read does not hold up the others. */
function guarded(name: string, { warn }: Pick<SurveyOptions, 'warn'>, work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!isGone(error)) warn(name, `cannot read ${name}: ${messageOf(error)}`);
  }
}
