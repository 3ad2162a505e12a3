import { readFileSync } from 'node:fs';
import type { Account } from '../../diagnostics/ledger.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Target } from '../transport/connection.ts';
import { decodeSpoolFile, encodeSpoolFile, HEADER_BYTES, type Decoded } from './file-format.ts';
import { destinationKey, heldName, isFree, newName, type Entry } from './file-names.ts';
import type { SpoolFolder } from './folder.ts';

export { SpoolFolder } from './folder.ts';

const RESCAN_MS = 5000;
const HOLD_MARGIN_MS = 20_000;

/** A spooled batch that this process alone is sending. */
export interface Claim {
  readonly body: Uint8Array<ArrayBuffer>;
  readonly items: number;
  remove(): void;
  /** With `forOthers`, this process does not try it again. */
  putBack(forOthers?: boolean): void;
}

/** One destination's share of the spool. */
export class Spool {
  readonly #folder: SpoolFolder;
  readonly #account: Account;
  readonly #destination: string;
  readonly #holdFor: number;
  readonly #passedOver = new Set<string>();
  #candidates: Entry[] = [];
  #scannedAt = -Infinity;

  constructor(folder: SpoolFolder, target: Target, account: Account) {
    this.#folder = folder;
    this.#account = account;
    this.#destination = destinationKey(target);
    this.#holdFor = target.timeout + HOLD_MARGIN_MS;
  }

  write(body: Uint8Array, items: number): boolean {
    const bytes = HEADER_BYTES + body.length;
    if (!this.#folder.hasRoom(bytes)) return false;
    this.#scannedAt = -Infinity;
    return this.#folder.write(
      newName(this.#destination, items, bytes),
      encodeSpoolFile(this.#destination, body, items),
    );
  }

  /** The oldest batch that nobody else is sending. */
  claim(): Claim | undefined {
    if (this.#candidates.length === 0 && performance.now() - this.#scannedAt > RESCAN_MS) {
      this.#scannedAt = performance.now();
      this.#candidates = this.#folder
        .list()
        .filter(({ destination, base }) => destination === this.#destination && !this.#passedOver.has(base));
    }
    for (let entry; (entry = this.#candidates.shift());) {
      const claim = this.#tryToClaim(entry);
      if (claim) return claim;
    }
    return undefined;
  }

  #tryToClaim(entry: Entry): Claim | undefined {
    const folder = this.#folder;
    const held = heldName(entry.base, 'sending', this.#holdFor);
    if (entry.holder?.state === 'writing' || !isFree(entry) || !folder.isOurs(entry.name)) return undefined;
    if (!folder.rename(entry.name, held)) return undefined;
    const putBack = (forOthers = false): void => {
      folder.rename(held, entry.base);
      if (forOthers) this.#passedOver.add(entry.base);
      else this.#candidates.unshift({ ...entry, name: entry.base, holder: undefined });
    };
    const decoded = this.#read(held);
    if (typeof decoded === 'object') return { ...decoded, putBack, remove: () => void folder.remove(held) };
    if (decoded === 'damaged') {
      folder.remove(held);
      this.#account.copied += entry.items;
      this.#account.lose('spool_damaged', entry.items);
      folder.warn(
        'damaged',
        `had a damaged file, ${entry.base}. It is removed, and its ${entry.items} records are lost`,
      );
    } else {
      putBack(true);
      if (decoded)
        folder.warn('version', `has a file of another format version, ${entry.base}. It is left alone`);
    }
    return undefined;
  }

  #read(name: string): Decoded | undefined {
    try {
      return decodeSpoolFile(this.#destination, readFileSync(this.#folder.pathOf(name)));
    } catch (error) {
      this.#folder.warn('read', `has a file that cannot be read (${messageOf(error)})`);
      return undefined;
    }
  }
}
