import { SpanStatusCode, type Exception } from '@opentelemetry/api';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { GuardStats } from './guard-stats.ts';
import { GUARD_REASON } from './keys.ts';
import { monotonicNow } from './monotonic.ts';
import type { GuardedSpan, SpanLife } from './span-life.ts';

export const MAX_TRACKED_SPANS = 50_000;

export interface OpenSpansOptions {
  /** Infinity switches the abandoned-span guard off. */
  maxAge: number;
  reporter: Reporter;
  stats: GuardStats;
  /** Says where the calling code is; only in debug mode. */
  captureStack?: () => string;
}

/** The open spans in the order they began, as a linked list: O(1) to add, to remove and to find the oldest. */
export class OpenSpans {
  readonly #options: OpenSpansOptions;
  readonly #timer: NodeJS.Timeout | undefined;
  #oldest: SpanLife | undefined;
  #newest: SpanLife | undefined;

  constructor(options: OpenSpansOptions) {
    this.#options = options;
    if (options.maxAge === Infinity) return;
    const period = Math.min(Math.max(options.maxAge / 4, 10), 10_000);
    this.#timer = setInterval(() => this.#endAbandoned(), period).unref();
  }

  add(life: SpanLife, span: GuardedSpan): void {
    const { stats, captureStack } = this.#options;
    // The newest go untracked, since ending the oldest early would cut short the root of a large job.
    if (stats.openSpans >= MAX_TRACKED_SPANS) return this.#leaveUntracked(span);
    stats.openSpans++;
    life.span = span;
    if (captureStack) life.startStack = captureStack();
    life.older = this.#newest;
    if (this.#newest) this.#newest.newer = life;
    else this.#oldest = life;
    this.#newest = life;
  }

  remove(life: SpanLife): void {
    if (!life.span) return;
    this.#options.stats.openSpans--;
    if (life.older) life.older.newer = life.newer;
    else this.#oldest = life.newer;
    if (life.newer) life.newer.older = life.older;
    else this.#newest = life.older;
    life.span = life.older = life.newer = life.startStack = undefined;
  }

  /** Ends every span, children first. A crash is recorded on the spans of the trace in which it happened, or else on all. */
  interrupt(crash?: { error: unknown; within: SpanLife | undefined }): void {
    const open: SpanLife[] = [];
    for (let life = this.#newest; life; life = life.older) open.push(life);
    const culprits = open.filter((life) => life.root === crash?.within?.root);
    for (const { span } of crash ? (culprits.length > 0 ? culprits : open) : []) {
      const message = messageOf(crash!.error);
      span?.recordException(crash!.error instanceof Error ? (crash!.error as Exception) : message);
      span?.setStatus({ code: SpanStatusCode.ERROR, message });
    }
    for (const life of open) if (this.#end(life, 'interrupted')) this.#options.stats.interruptedSpans++;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #endAbandoned(): void {
    const { maxAge, reporter, stats } = this.#options;
    const limit = monotonicNow() - maxAge;
    while (this.#oldest && this.#oldest.startedAt <= limit) {
      const { span, startStack } = this.#oldest;
      reporter.warn(
        'abandoned-span',
        `The span "${span?.name}" was still open after ${maxAge} ms (OTEL_NODE_SPAN_MAX_AGE), and was ended as abandoned.` +
          (startStack ? '' : ' OTEL_NODE_CONTEXT_DEBUG=true shows where it began.'),
        startStack && `It began\n${startStack}`,
      );
      stats.abandonedSpans++;
      this.#end(this.#oldest, 'abandoned');
    }
  }

  #end(life: SpanLife, reason: string): boolean {
    const { span } = life;
    this.remove(life);
    if (!span) return false;
    // Its class's own `end`: `consume()` puts off the end of a span that it has borrowed.
    (Object.getPrototypeOf(span) as GuardedSpan).end.call(span.setAttribute(GUARD_REASON, reason));
    return true;
  }

  #leaveUntracked(span: GuardedSpan): void {
    this.#options.stats.untrackedSpans++;
    this.#options.reporter.warn(
      'too-many-open-spans',
      `${MAX_TRACKED_SPANS} spans are open at once, the oldest "${this.#oldest?.span?.name}". ` +
        `Further ones, such as "${span.name}", are exported only if the app ends them.`,
    );
  }
}
