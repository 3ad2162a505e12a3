const GENERATION_WEIGHT = 60_000;
const GENERATION_MILLISECONDS = 300_000;

/** What one step knows about one trace. `weight` is roughly its size, in hundreds of bytes. */
interface Note {
  readonly step: string;
  value: unknown;
  weight: number;
  readonly next: Note | undefined;
}

/**
 * Remembers what steps decided about recent traces, for their late spans and logs. It keeps two
 * generations and lets go of the older one as a whole, which bounds it with no work for each trace.
 */
export class TraceMemory {
  #young = new Map<string, Note>();
  #old = new Map<string, Note>();
  #youngWeight = 0;
  #youngSince = performance.now();

  recall<Value>(traceId: string, step: string): Value | undefined {
    if (this.#young.size === 0 && this.#old.size === 0) return undefined;
    return find(this.#young.get(traceId) ?? this.#old.get(traceId), step)?.value as Value | undefined;
  }

  remember(traceId: string, step: string, value: unknown, weight: number): void {
    if (this.#youngWeight > GENERATION_WEIGHT) this.#age();
    let first = this.#young.get(traceId);
    if (!first) {
      first = this.#old.get(traceId);
      for (let note = first; note; note = note.next) this.#youngWeight += note.weight;
    }
    const note = find(first, step) ?? (first = { step, value, weight: 0, next: first });
    this.#youngWeight += weight - note.weight;
    note.value = value;
    note.weight = weight;
    this.#young.set(traceId, first!);
  }

  forgetOverdue(): void {
    if (performance.now() - this.#youngSince > GENERATION_MILLISECONDS) this.#age();
  }

  #age(): void {
    [this.#old, this.#young] = [this.#young, new Map()];
    this.#youngWeight = 0;
    this.#youngSince = performance.now();
  }
}

function find(first: Note | undefined, step: string): Note | undefined {
  let note = first;
  while (note && note.step !== step) note = note.next;
  return note;
}
