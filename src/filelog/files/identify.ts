import { fstatSync } from 'node:fs';
import type { Handles, OpenFile } from './handles.ts';
import { bytesBefore, readBytes, sampleOf } from './sample.ts';
import type { TrackedFile } from './tracked-file.ts';

/**
 * What a file with an unknown inode is:
 * - `continues`: known content that has moved here.
 * - `shorter`: perhaps a copy made before the last read of the original, unless a better one turns up.
 * - `duplicate`: a copy of a file that is being read, to be looked at again at the next poll.
 */
export type Identity = { kind: 'new' | 'duplicate' } | { kind: 'continues' | 'shorter'; file: TrackedFile };

/** The longest fingerprint first, and among equals the file that had this name. */
function withSameHead({ descriptor, size, path }: OpenFile, files: Iterable<TrackedFile>): TrackedFile[] {
  const digests = new Map<number, string>();
  const matches: TrackedFile[] = [];
  for (const file of files) {
    const { length, sha256 } = file.head;
    if (length > size) continue;
    if (!digests.has(length)) digests.set(length, sampleOf(readBytes(descriptor, 0, length), 0).sha256);
    if (digests.get(length) === sha256) matches.push(file);
  }
  return matches.sort(
    (a, b) => b.head.length - a.head.length || Number(b.path === path) - Number(a.path === path),
  );
}

/** Undefined if the known file's content is no longer where it was. */
function compareWithPresent(
  candidate: OpenFile,
  file: TrackedFile,
  handles: Handles,
  fingerprintSize: number,
): Identity | undefined {
  const descriptor = handles.descriptorOf(file);
  if (descriptor === undefined) return undefined;
  const { size } = fstatSync(descriptor);
  const shared = Math.min(size, candidate.size);
  const endsAlike = bytesBefore(descriptor, shared).equals(bytesBefore(candidate.descriptor, shared));
  // Checked last: a truncation during the comparison would make a copy look like another file.
  if (!handles.verify(file)) return undefined;
  const isOtherSmallFile = shared < fingerprintSize && candidate.size > size && file.missedPolls === 0;
  if (!endsAlike || isOtherSmallFile) return { kind: 'new' };
  const isBetter = candidate.size > size || (candidate.size === size && file.missedPolls > 0);
  return isBetter ? { kind: 'continues', file } : { kind: 'duplicate' };
}

export function identify(
  candidate: OpenFile,
  files: Iterable<TrackedFile>,
  handles: Handles,
  fingerprintSize: number,
): Identity {
  let fallback: Identity = { kind: 'new' };
  for (const file of withSameHead(candidate, files)) {
    const identity = compareWithPresent(candidate, file, handles, fingerprintSize);
    if (identity?.kind === 'continues') return identity;
    if (identity?.kind === 'duplicate') fallback = identity;
    if (identity) continue;
    // Measured again, as the copy may have been under way when it was opened.
    const { size } = fstatSync(candidate.descriptor);
    if (file.hasTailIn(candidate.descriptor)) return { kind: 'continues', file };
    const mayBeCopy = file.copied || candidate.path !== file.path;
    if (fallback.kind === 'new' && mayBeCopy && file.endsBeforeTail(size))
      fallback = { kind: 'shorter', file };
  }
  return fallback;
}
