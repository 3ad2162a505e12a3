import { fstatSync } from 'node:fs';
import type { Handles, OpenFile } from './handles.ts';
import { bytesBefore, readBytes, sampleOf } from './sample.ts';
import type { TrackedFile } from './tracked-file.ts';

/**
 * What a file with an unknown inode is:
 * - `continues`: known content that has moved here. The two agree up to `sharedBytes`.
 * - `shorter`: perhaps a copy made before the last read of the original, unless a better one turns up.
 * - `duplicate`: a copy of a file that is being read, to be looked at again at the next poll.
 */
export type Identity =
  | { kind: 'new' | 'duplicate' }
  | { kind: 'shorter'; file: TrackedFile }
  | { kind: 'continues'; file: TrackedFile; sharedBytes: number };

/** Short files have fingerprints of every length, and a digest for each length is slow among thousands. */
export function mayStartAlike(files: Iterable<TrackedFile>, checksums: Int32Array): TrackedFile[] {
  const alike: TrackedFile[] = [];
  for (const file of files) {
    const { head, headChecksum } = file;
    if (
      headChecksum === undefined ||
      head.length >= checksums.length ||
      headChecksum === checksums[head.length]
    )
      alike.push(file);
  }
  return alike;
}

/** The usual case after a restart: a file is where it was, and agrees to its end, so no other can agree further. */
export function identifyUnchanged(candidate: OpenFile, files: Iterable<TrackedFile>): Identity | undefined {
  for (const file of files) {
    if (file.location || file.path !== candidate.path || file.copied) continue;
    const { position, length } = file.tail ?? file.head;
    if (position + length === candidate.size && file.isIn(candidate.descriptor))
      return { kind: 'continues', file, sharedBytes: candidate.size };
  }
  return undefined;
}

function withSameHead({ descriptor, size }: OpenFile, files: Iterable<TrackedFile>): TrackedFile[] {
  const digests = new Map<number, string>();
  return [...files].filter(({ head: { length, sha256 } }) => {
    if (length > size) return false;
    if (!digests.has(length)) digests.set(length, sampleOf(readBytes(descriptor, 0, length), 0).sha256);
    return digests.get(length) === sha256;
  });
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
  return isBetter ? { kind: 'continues', file, sharedBytes: shared } : { kind: 'duplicate' };
}

function compareWithAbsent(candidate: OpenFile, file: TrackedFile): Identity {
  const { position, length } = file.tail ?? file.head;
  if (file.hasTailIn(candidate.descriptor))
    return { kind: 'continues', file, sharedBytes: position + length };
  // Measured again, as the copy may have been under way when it was opened.
  const { size } = fstatSync(candidate.descriptor);
  const mayBeCopy = file.copied || candidate.path !== file.path;
  return mayBeCopy && file.endsBeforeTail(size) ? { kind: 'shorter', file } : { kind: 'new' };
}

/** Many files may share a banner. A duplicate has nothing new in it; otherwise the longest agreement wins. */
function weight(identity: Identity): number {
  return identity.kind === 'continues'
    ? identity.sharedBytes
    : { duplicate: Infinity, shorter: 0, new: -1 }[identity.kind];
}

export function identify(
  candidate: OpenFile,
  files: Iterable<TrackedFile>,
  handles: Handles,
  fingerprintSize: number,
): Identity {
  let best: Identity = { kind: 'new' };
  for (const file of withSameHead(candidate, files)) {
    const identity =
      compareWithPresent(candidate, file, handles, fingerprintSize) ?? compareWithAbsent(candidate, file);
    if (weight(identity) > weight(best)) best = identity;
    if (best.kind === 'duplicate') break;
  }
  return best;
}

/** A shorter file may also be another one with the same banner, so a whole copy gets a poll in which to turn up. */
export function isSettled(identity: Identity & { file: TrackedFile }): boolean {
  return identity.kind === 'continues' || identity.file.copied || identity.file.missedPolls > 1;
}
