import type { Context, Span, SpanContext } from '@opentelemetry/api';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { GuardStats } from './guard-stats.ts';
import { SPAN_KEY, STALE_KEY, SUPPRESS_KEY, VALID_UNTIL_KEY } from './keys.ts';
import { EMPTY_CONTEXT } from './lean-context.ts';
import { monotonicNow } from './monotonic.ts';
import { lifeIn, type SpanLife } from './span-life.ts';

const MAX_NAMES_REPORTED = 20;
/** So that an explicit parent holds through its own callback, however short the grace period. */
const SHORTEST_RENEWAL_MS = 100;

export interface StaleGuardOptions {
  grace: number;
  reporter: Reporter;
  stats: GuardStats;
  /** Names the async resource that is running now; only in debug mode. */
  describeCarrier?: () => { type: string; stack: string } | undefined;
}

/** Decides when the context of a finished request no longer counts, and what stands in for it. */
export class StaleGuard {
  readonly #options: StaleGuardOptions;
  readonly #reportedNames = new Set<string>();

  constructor(options: StaleGuardOptions) {
    this.#options = options;
  }

  /** The context itself, or an empty one that remembers it. */
  screen(context: Context): Context {
    const life = lifeIn(context);
    if (!life || !this.#isStale(life, context)) return context;
    if (!life.root.foundStale) this.#count(life.root);
    // Without its own link to an earlier one, or a poller would grow a chain of contexts.
    const standIn = EMPTY_CONTEXT.setValue(STALE_KEY, context.deleteValue(STALE_KEY));
    return context.getValue(SUPPRESS_KEY) ? standIn.setValue(SUPPRESS_KEY, true) : standIn;
  }

  /** Entering an old context on purpose is passing a parent, so it gets a new grace period. */
  renew(context: Context): Context {
    const life = lifeIn(context);
    if (!life || !this.#isStale(life, context)) return context;
    return context.setValue(
      VALID_UNTIL_KEY,
      monotonicNow() + Math.max(this.#options.grace, SHORTEST_RENEWAL_MS),
    );
  }

  /** For a span that begins without a parent: the span to link to, if that is because of this guard. */
  formerParent(context: Context, spanName: string): SpanContext | undefined {
    const stale = context.getValue(STALE_KEY) as Context | undefined;
    if (!stale) return undefined;
    const { stats, reporter, describeCarrier } = this.#options;
    stats.staleSpans++;
    // Once for each name: a poller would otherwise repeat this for the life of the process.
    if (!this.#reportedNames.has(spanName) && this.#reportedNames.size < MAX_NAMES_REPORTED) {
      this.#reportedNames.add(spanName);
      reporter.warn(
        `stale-span ${spanName}`,
        `The span "${spanName}" began in the context of a finished request, so it starts a new trace. ` +
          'Start background work in detached(), or in keepContext() to keep its trace.' +
          (describeCarrier ? '' : ' OTEL_NODE_CONTEXT_DEBUG=true shows what carried the context.'),
      );
    }
    return (stale.getValue(SPAN_KEY) as Span).spanContext();
  }

  #isStale(life: SpanLife, context: Context): boolean {
    if (life.endedAt === Infinity || life.root.endedAt === Infinity) return false;
    const now = monotonicNow();
    if (now - life.root.endedAt < this.#options.grace) return false;
    return now > ((context.getValue(VALID_UNTIL_KEY) as number | undefined) ?? 0);
  }

  #count(root: SpanLife): void {
    root.foundStale = true;
    this.#options.stats.staleContexts++;
    const carrier = this.#options.describeCarrier?.();
    if (!carrier) return;
    this.#options.reporter.warn(
      `stale-carrier ${carrier.stack}`,
      `The context of a finished request was carried by a ${carrier.type}.`,
      `It was created\n${carrier.stack}`,
    );
  }
}
