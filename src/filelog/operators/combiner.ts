import type { Entry, Source } from '../entries/entry.ts';
import type { Field } from '../entries/field.ts';
import type { Holder, Process } from './operator.ts';

/** A limit that is off is Infinity. */
export interface CombinerOptions {
  readonly field: Field;
  readonly separator: string;
  readonly keepsNewest: boolean;
  readonly maxEntries: number;
  readonly maxUnmatchedEntries: number;
  readonly maxBytes: number;
  readonly maxSources: number;
  readonly flushAfter: number;
}

interface Batch {
  base: Entry;
  text: string;
  bytes: number;
  count: number;
  readonly hasMatchedStart: boolean;
  readonly startedAt: number;
  /** The earliest place in each file. */
  readonly sources: Source[];
}

/** Joins one field of consecutive entries, apart for each source. */
export class Combiner implements Holder {
  readonly #options: CombinerOptions;
  readonly #next: Process;
  readonly #batches = new Map<string, Batch>();

  constructor(options: CombinerOptions, next: Process) {
    this.#options = options;
    this.#next = next;
  }

  /** An entry whose field holds no text joins the batch and adds nothing to it. */
  add(entry: Entry, source: string, role: 'first' | 'last' | 'other'): void {
    const options = this.#options;
    if (role === 'first') this.#release(source);
    const batch = this.#batches.get(source) ?? this.#open(source, entry, role === 'first');
    if (options.keepsNewest) batch.base = entry;
    for (const place of entry.sources) {
      if (!batch.sources.some(({ file, offset }) => file === place.file && offset <= place.offset))
        batch.sources.push(place);
    }
    const value = options.field.get(entry);
    if (typeof value === 'string') {
      const addition = batch.text === '' ? value : options.separator + value;
      batch.text += addition;
      batch.bytes += Buffer.byteLength(addition);
    }
    const limit = Math.min(
      options.maxEntries,
      batch.hasMatchedStart ? Infinity : options.maxUnmatchedEntries,
    );
    if (++batch.count >= limit || batch.bytes > options.maxBytes || role === 'last') this.#release(source);
  }

  expire(asOf: number): void {
    const dueBy = asOf - this.#options.flushAfter;
    for (const [source, { startedAt }] of this.#batches) if (startedAt <= dueBy) this.#release(source);
  }

  flush(): void {
    for (const source of this.#batches.keys()) this.#release(source);
  }

  *sources(): Iterable<Source> {
    for (const { sources } of this.#batches.values()) yield* sources;
  }

  #open(source: string, base: Entry, hasMatchedStart: boolean): Batch {
    if (this.#batches.size >= this.#options.maxSources) this.flush();
    const batch = {
      base,
      text: '',
      bytes: 0,
      count: 0,
      hasMatchedStart,
      startedAt: performance.now(),
      sources: [],
    };
    this.#batches.set(source, batch);
    return batch;
  }

  #release(source: string): void {
    const batch = this.#batches.get(source);
    if (!batch) return;
    this.#batches.delete(source);
    this.#options.field.set(batch.base, batch.text);
    batch.base.sources = batch.sources;
    this.#next(batch.base);
  }
}

/** Without the attribute, the file is known all the same, so that lines of two files are never joined. */
export function pathOf(entry: Entry): string {
  const path = entry.attributes.get('log.file.path');
  return typeof path === 'string' ? path : (entry.sources[0]?.file.firstPath ?? '');
}
