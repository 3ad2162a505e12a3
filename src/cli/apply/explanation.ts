import { SIGNALS, type Signal } from '../../model/signal.ts';
import type { AnyRecord, Witness } from '../../pipeline/graph/stage.ts';
import type { Batch } from '../../pipeline/offline.ts';
import { describeDifference, fieldsOf, type Fields } from './fields.ts';
import { ordinalOf } from './input-order.ts';

const LONGEST_TITLE = 60;

interface Story {
  readonly title: string;
  readonly lines: string[];
}

/** Tells, for each record of the input, which rules changed, dropped or routed it. */
export class Explanation implements Witness {
  readonly #stories: Record<Signal, Map<number, Story>> = {
    traces: new Map(),
    logs: new Map(),
    metrics: new Map(),
  };
  #step = '';
  #rule: string | undefined;
  #signal: Signal = 'traces';
  #watched = new Map<AnyRecord, Fields>();

  constructor(input: Batch) {
    for (const signal of SIGNALS) for (const record of input[signal]) this.#storyOf(signal, record);
  }

  before(id: string, signal: Signal, records: readonly AnyRecord[]): void {
    this.#step = id;
    this.#rule = undefined;
    this.#signal = signal;
    this.#watched = new Map(records.map((record) => [record, fieldsOf(record)]));
  }

  rule(text: string): void {
    this.#noteChanges();
    this.#rule = text.trim();
  }

  after(verdict: string): void {
    if (verdict === 'kept') this.#noteChanges();
    else
      for (const record of this.#watched.keys())
        this.event(this.#signal, record, `${verdict} ${this.#cause()}`);
    this.#watched.clear();
  }

  event(signal: Signal, record: AnyRecord, text: string): void {
    this.#storyOf(signal, record).lines.push(text);
  }

  /** The lines to print, once the records have arrived at these exporters. */
  finish(exported: ReadonlyMap<string, Batch>): string[] {
    for (const [id, batch] of exported) {
      for (const signal of SIGNALS)
        for (const record of batch[signal]) this.event(signal, record, `exported to ${id}`);
    }
    return SIGNALS.flatMap((signal) =>
      [...this.#stories[signal].values()].flatMap(({ title, lines }) => [
        title,
        ...lines.map((line) => `  ${line}`),
      ]),
    );
  }

  #cause(): string {
    return this.#rule === undefined ? this.#step : `${this.#step}: ${this.#rule}`;
  }

  #noteChanges(): void {
    for (const [record, before] of this.#watched) {
      const after = fieldsOf(record);
      const changes = describeDifference(before, after);
      if (changes.length === 0) continue;
      this.#watched.set(record, after);
      for (const line of [`changed by ${this.#cause()}`, ...changes.map((change) => `  ${change}`)]) {
        this.event(this.#signal, record, line);
      }
    }
  }

  #storyOf(signal: Signal, record: AnyRecord): Story {
    const stories = this.#stories[signal];
    const ordinal = ordinalOf(record);
    if (!stories.has(ordinal)) stories.set(ordinal, { title: titleOf(signal, record, ordinal), lines: [] });
    return stories.get(ordinal)!;
  }
}

/** A log goes by its number, since its body is where secrets tend to be. */
function titleOf(signal: Signal, record: AnyRecord, ordinal: number): string {
  if (ordinal === Number.MAX_SAFE_INTEGER) return `new ${signal}`;
  if (!('name' in record)) return `log ${ordinal + 1} ${record.severityText}`.trimEnd();
  const name = JSON.stringify(record.name.slice(0, LONGEST_TITLE));
  return 'spanId' in record ? `span ${record.spanId} ${name}` : `metric ${name}`;
}
