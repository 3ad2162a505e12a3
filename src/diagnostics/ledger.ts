import type { Signal } from '../model/signal.ts';

/** created + copied = delivered + spooled + dropped + lost + held, in spans, log records or data points. */
export interface SignalStats {
  created: number;
  /** Made on the way: one for each further branch or exporter, by a rule, or read back from the spool. */
  copied: number;
  delivered: number;
  /** Written to the disk spool, for this process or a later one to send. */
  spooled: number;
  /** By the rule or processor that dropped them. */
  dropped: Record<string, number>;
  /** By cause. */
  lost: Record<string, number>;
  /** In a buffer, in a queue or in flight. */
  held: number;
  /** Spans that rules saw before their local trace was complete, by cause. Not part of the balance. */
  decidedEarly: Record<string, number>;
}

/** The counters of one signal. Whoever disposes of a record counts it. */
export class Account {
  created = 0;
  copied = 0;
  delivered = 0;
  spooled = 0;
  readonly #dropped = new Map<string, number>();
  readonly #lost = new Map<string, number>();
  readonly #decidedEarly = new Map<string, number>();
  readonly #holders = new Set<() => number>();

  drop(rule: string, count: number): void {
    if (count > 0) this.#dropped.set(rule, (this.#dropped.get(rule) ?? 0) + count);
  }

  lose(cause: string, count: number): void {
    if (count > 0) this.#lost.set(cause, (this.#lost.get(cause) ?? 0) + count);
  }

  decideEarly(cause: string, count: number): void {
    this.#decidedEarly.set(cause, (this.#decidedEarly.get(cause) ?? 0) + count);
  }

  /** `held` is measured, not derived, so that a leak shows as an imbalance. Returns the way to unregister. */
  addHolder(count: () => number): () => void {
    this.#holders.add(count);
    return () => this.#holders.delete(count);
  }

  snapshot(): SignalStats {
    let held = 0;
    for (const count of this.#holders) held += count();
    const { created, copied, delivered, spooled } = this;
    const [dropped, lost] = [Object.fromEntries(this.#dropped), Object.fromEntries(this.#lost)];
    const decidedEarly = Object.fromEntries(this.#decidedEarly);
    return { created, copied, delivered, spooled, dropped, lost, held, decidedEarly };
  }
}

export type Ledger = Readonly<Record<Signal, Account>>;

export function createLedger(): Ledger {
  return { traces: new Account(), logs: new Account(), metrics: new Account() };
}
