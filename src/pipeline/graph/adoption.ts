import { FLAG_REMOTE, FLAG_REMOTE_KNOWN, type SpanRecord } from '../../model/span.ts';

const PARENT_FLAGS = FLAG_REMOTE | FLAG_REMOTE_KNOWN;
const MAX_REMEMBERED_SPANS = 30_000;

interface Parent {
  readonly parentSpanId: string;
  readonly flags: number;
}

/** The parents of the spans that one step dropped from one trace, by the dropped span's id. */
export type DroppedSpans = Map<string, Parent>;

/** The dropped spans of each step on the way here. */
export interface Gaps {
  readonly dropped: DroppedSpans;
  readonly earlier: Gaps | undefined;
}

export function noteDropped(dropped: DroppedSpans, { spanId, parentSpanId, flags }: SpanRecord): void {
  if (spanId !== '') dropped.set(spanId, dropped.get(parentSpanId) ?? { parentSpanId, flags });
}

/** Keeps the spans that ended last, which are the likeliest ancestors of a late span. */
export function trimmed(dropped: DroppedSpans): DroppedSpans {
  return dropped.size > MAX_REMEMBERED_SPANS
    ? new Map([...dropped].slice(-MAX_REMEMBERED_SPANS / 2))
    : dropped;
}

/**
 * Points each orphan at its nearest surviving ancestor. It runs last, so that every rule sees the parents
 * that it would see in the Collector.
 */
export function adoptOrphans(
  spans: readonly SpanRecord[],
  gaps: Gaps,
  onAdopted?: (span: SpanRecord) => void,
): void {
  let shortcuts: DroppedSpans | undefined;
  for (const span of spans) {
    let parent = parentOf(span.parentSpanId, gaps);
    if (!parent) continue;
    if (parentOf(parent.parentSpanId, gaps))
      parent = climb(span.parentSpanId, gaps, (shortcuts ??= new Map()));
    span.parentSpanId = parent.parentSpanId;
    span.flags = (span.flags & ~PARENT_FLAGS) | (parent.flags & PARENT_FLAGS);
    onAdopted?.(span);
  }
}

function parentOf(spanId: string, gaps: Gaps | undefined): Parent | undefined {
  return gaps && (gaps.dropped.get(spanId) ?? parentOf(spanId, gaps.earlier));
}

/** Each dropped span is climbed past once, however many orphans hang below it. */
function climb(spanId: string, gaps: Gaps, shortcuts: DroppedSpans): Parent {
  const passed = new Set<string>();
  let found: Parent = { parentSpanId: spanId, flags: 0 };
  // Input to `org-otel apply` can hold a loop of parents.
  while (!passed.has(found.parentSpanId)) {
    const next = shortcuts.get(found.parentSpanId) ?? parentOf(found.parentSpanId, gaps);
    if (!next) break;
    passed.add(found.parentSpanId);
    found = next;
  }
  for (const id of passed) shortcuts.set(id, found);
  return found;
}
