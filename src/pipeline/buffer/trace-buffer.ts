import type { LogRecord } from '../../model/log.ts';
import type { SpanRecord } from '../../model/span.ts';
import { sizeOfLog, sizeOfSpan } from './record-size.ts';

export interface BufferLimits {
  /** Spans and logs together. */
  readonly maxRecords: number;
  readonly maxBytes: number;
  readonly maxTraces: number;
  /** In milliseconds from the first record held. */
  readonly maxWait: number;
}

export const DEFAULT_LIMITS: BufferLimits = {
  maxRecords: 100_000,
  maxBytes: 64 * 2 ** 20,
  maxTraces: 50_000,
  maxWait: 30_000,
};
const MAX_OPEN_TRACES = 200_000;

export type EarlyCause = 'span limit' | 'byte limit' | 'trace limit' | 'time limit' | 'flush';

/** `cause` is absent if the trace is complete. */
export type Release = (
  traceId: string,
  spans: SpanRecord[],
  logs: LogRecord[] | undefined,
  cause?: EarlyCause,
) => void;

/** A trace with an open span. Those that hold records are also in a list, oldest first. */
interface OpenTrace {
  readonly id: string;
  openSpans: number;
  /** The id of an open local root. Requests that share a trace make further ones, which are rare. */
  root: string | undefined;
  furtherRoots: Set<string> | undefined;
  spans: SpanRecord[] | undefined;
  logs: LogRecord[] | undefined;
  bytes: number;
  since: number;
  older: OpenTrace | undefined;
  newer: OpenTrace | undefined;
}

/** Holds the records of each trace until none of its spans is open here. Every step takes constant time. */
export class TraceBuffer {
  limits = DEFAULT_LIMITS;
  heldSpans = 0;
  heldLogs = 0;
  readonly #release: Release;
  readonly #traces = new Map<string, OpenTrace>();
  #oldest: OpenTrace | undefined;
  #newest: OpenTrace | undefined;
  #waitingTraces = 0;
  #bytes = 0;

  constructor(release: Release) {
    this.#release = release;
  }

  /** `root` is the span's id if it has no parent in this process. */
  spanStarted(id: string, root: string | undefined): void {
    const trace = this.#traces.get(id);
    if (trace) {
      trace.openSpans++;
      if (root !== undefined) (trace.furtherRoots ??= new Set()).add(root);
      return;
    }
    if (this.#traces.size >= MAX_OPEN_TRACES) this.#forgetOldest(MAX_OPEN_TRACES / 10, 'trace limit');
    this.#traces.set(id, {
      id,
      openSpans: 1,
      root,
      furtherRoots: undefined,
      spans: undefined,
      logs: undefined,
      bytes: 0,
      since: 0,
      older: undefined,
      newer: undefined,
    });
  }

  spanEnded(span: SpanRecord): void {
    const trace = this.#traces.get(span.traceId);
    if (!trace) return this.#release(span.traceId, [span], undefined);
    if (trace.spans) trace.spans.push(span);
    else trace.spans = [span];
    this.heldSpans++;
    if (trace.root === span.spanId) trace.root = undefined;
    else trace.furtherRoots?.delete(span.spanId);
    if (--trace.openSpans > 0) return this.#hold(trace, sizeOfSpan(span));
    this.#traces.delete(trace.id);
    this.#empty(trace, undefined);
  }

  /** False if the log's trace has no open span, so that there is nothing to wait for. */
  holdLog(log: LogRecord): boolean {
    const trace = this.#traces.get(log.traceId);
    if (!trace) return false;
    (trace.logs ??= []).push(log);
    this.heldLogs++;
    this.#hold(trace, sizeOfLog(log));
    return true;
  }

  releaseOverdue(): void {
    const cutoff = performance.now() - this.limits.maxWait;
    while (this.#oldest && this.#oldest.since <= cutoff) this.#empty(this.#oldest, 'time limit');
  }

  /** A trace with an open root stays, since that span is the likeliest to decide the fate of the rest. */
  releaseWithoutOpenRoot(): void {
    const ready: OpenTrace[] = [];
    for (let trace = this.#oldest; trace; trace = trace.newer)
      if (trace.root === undefined && !trace.furtherRoots?.size) ready.push(trace);
    // Releasing runs the user's processors, which may complete another of these.
    for (const trace of ready) if (trace.bytes > 0) this.#empty(trace, 'flush');
  }

  releaseAll(): void {
    // Counted, because releasing runs the user's processors, which may end more spans.
    for (let left = this.#waitingTraces; left > 0 && this.#oldest; left--) this.#empty(this.#oldest, 'flush');
  }

  /** Releases everything and stops counting open spans. */
  clear(): void {
    this.#forgetOldest(this.#traces.size, 'flush');
  }

  #hold(trace: OpenTrace, bytes: number): void {
    if (trace.bytes === 0) {
      trace.since = performance.now();
      trace.older = this.#newest;
      if (this.#newest) this.#newest.newer = trace;
      else this.#oldest = trace;
      this.#newest = trace;
      this.#waitingTraces++;
    }
    trace.bytes += bytes;
    this.#bytes += bytes;
    for (let cause = this.#overflow(); cause && this.#oldest; cause = this.#overflow()) {
      this.#empty(this.#oldest, cause);
    }
  }

  #overflow(): EarlyCause | undefined {
    if (this.heldSpans + this.heldLogs > this.limits.maxRecords) return 'span limit';
    if (this.#bytes > this.limits.maxBytes) return 'byte limit';
    return this.#waitingTraces > this.limits.maxTraces ? 'trace limit' : undefined;
  }

  #empty(trace: OpenTrace, cause: EarlyCause | undefined): void {
    const { spans = [], logs, older, newer } = trace;
    if (trace.bytes > 0) {
      if (older) older.newer = newer;
      else this.#oldest = newer;
      if (newer) newer.older = older;
      else this.#newest = older;
      this.#waitingTraces--;
      this.#bytes -= trace.bytes;
    }
    trace.spans = trace.logs = trace.older = trace.newer = undefined;
    trace.bytes = 0;
    this.heldSpans -= spans.length;
    if (logs) this.heldLogs -= logs.length;
    this.#release(trace.id, spans, logs, cause);
  }

  #forgetOldest(count: number, cause: EarlyCause): void {
    for (const trace of this.#traces.values()) {
      if (count-- <= 0) return;
      this.#traces.delete(trace.id);
      if (trace.bytes > 0) this.#empty(trace, cause);
    }
  }
}
