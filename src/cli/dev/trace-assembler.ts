import { weightOf, type LogEntry, type SpanEntry } from './entries.ts';

/** How long a trace must be quiet before it is shown, by what it may still be waiting for. */
const QUIET_MS = { nothing: 600, otherProcess: 2000, openSpan: 10_000 };
const LONGEST_WAIT_MS = 30_000;
const PENDING_BYTES = 16 * 2 ** 20;
const REMEMBERED_BYTES = 8 * 2 ** 20;

export interface Trace {
  id: string;
  /** Not shown yet, by span id. */
  spans: Map<string, SpanEntry>;
  logs: LogEntry[];
  /** Shown before, without their notes: what late spans and logs are placed under. */
  earlier: Map<string, SpanEntry>;
}

interface Pending extends Omit<Trace, 'earlier'> {
  firstAt: number;
  lastAt: number;
  bytes: number;
}

/** Gathers the spans and logs that several processes send, until a trace looks finished. Times are in ms. */
export class TraceAssembler {
  readonly #show: (trace: Trace) => void;
  readonly #pending = new Map<string, Pending>();
  readonly #shown = new Map<string, { spans: Map<string, SpanEntry>; bytes: number }>();
  #pendingBytes = 0;
  #shownBytes = 0;

  constructor(show: (trace: Trace) => void) {
    this.#show = show;
  }

  addSpan(span: SpanEntry, now: number): void {
    // An exporter that tries again sends the same span twice.
    const { traceId, spanId } = span;
    if (this.#shown.get(traceId)?.spans.has(spanId) || this.#pending.get(traceId)?.spans.has(spanId)) return;
    this.#reserve(span, now).spans.set(spanId, span);
  }

  addLog(log: LogEntry, now: number): void {
    this.#reserve(log, now).logs.push(log);
  }

  /** Shows the traces that are due; with `Infinity`, all of them. */
  release(now: number): void {
    for (const trace of this.#pending.values()) {
      const quiet = now - trace.lastAt;
      const isQuiet = quiet >= QUIET_MS.nothing && quiet >= QUIET_MS[this.#awaited(trace)];
      if (isQuiet || now - trace.firstAt >= LONGEST_WAIT_MS) this.#finish(trace);
    }
  }

  #reserve(entry: LogEntry, now: number): Pending {
    const bytes = weightOf(entry);
    for (const oldest of this.#pendingBytes + bytes > PENDING_BYTES ? this.#pending.values() : []) {
      this.#finish(oldest);
      if (this.#pendingBytes < PENDING_BYTES / 2) break;
    }
    const id = entry.traceId;
    const trace = this.#pending.get(id) ?? {
      id,
      spans: new Map(),
      logs: [],
      firstAt: now,
      lastAt: 0,
      bytes: 0,
    };
    this.#pending.set(id, trace);
    trace.lastAt = now;
    trace.bytes += bytes;
    this.#pendingBytes += bytes;
    return trace;
  }

  #awaited({ id, spans, logs }: Pending): keyof typeof QUIET_MS {
    const earlier = this.#shown.get(id)?.spans;
    const isMissing = (spanId: string): boolean =>
      spanId !== '' && !spans.has(spanId) && !earlier?.has(spanId);
    const orphans = [...spans.values()].filter((span) => isMissing(span.parentSpanId));
    if (orphans.some((span) => !span.parentIsRemote) || logs.some((log) => isMissing(log.spanId))) {
      return 'openSpan';
    }
    return orphans.length > 0 ? 'otherProcess' : 'nothing';
  }

  #finish({ id, spans, logs, bytes }: Pending): void {
    this.#pending.delete(id);
    this.#pendingBytes -= bytes;
    const memory = this.#shown.get(id) ?? { spans: new Map(), bytes: 0 };
    this.#show({ id, spans, logs, earlier: memory.spans });
    for (const span of spans.values()) {
      const outline = { ...span, notes: [] };
      memory.spans.set(span.spanId, outline);
      memory.bytes += weightOf(outline);
      this.#shownBytes += weightOf(outline);
    }
    this.#shown.delete(id);
    if (memory.bytes > 0) this.#shown.set(id, memory);
    for (const [oldestId, oldest] of this.#shown) {
      if (this.#shownBytes <= REMEMBERED_BYTES) break;
      this.#shown.delete(oldestId);
      this.#shownBytes -= oldest.bytes;
    }
  }
}
