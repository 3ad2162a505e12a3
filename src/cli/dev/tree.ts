import type { Note, SpanEntry } from './entries.ts';
import type { Trace } from './trace-assembler.ts';

const INDENT = 3;

export interface SpanRow {
  /** The lines of the tree, to the left of the text. */
  guide: string;
  span: SpanEntry;
  /** Printed before, and repeated only to show where late records belong. */
  isContext: boolean;
}

export interface NoteRow {
  guide: string;
  note: Note;
  /** Set for a log whose span is not there to tell it. */
  service?: string;
}

export type Row = SpanRow | NoteRow;

type Child = SpanEntry | Note;

/** Depth first and in order of time. Levels deeper than `maxDepth` are drawn at that depth, with a count. */
export function layOut(trace: Trace, maxDepth: number): Row[] {
  const spans = withAncestors(trace);
  const children = new Map<string, Child[]>(Array.from(spans, ([id, span]) => [id, [...span.notes]]));
  const looseLogs: NoteRow[] = [];
  for (const { spanId, service, notes } of trace.logs) {
    if (children.has(spanId)) children.get(spanId)!.push(...notes);
    else looseLogs.push(...notes.map((note) => ({ guide: '', note, service })));
  }
  for (const span of spans.values()) children.get(span.parentSpanId)?.push(span);

  const rows: Row[] = [];
  // A stack, since a chain of spans can be longer than the call stack is deep.
  const stack: { item: Child; guide: string; below: string; depth: number }[] = [];
  const ordered = [...spans.values()].sort(byTime);
  // Spans whose parents form a cycle have no root, so every span gets a turn after the true roots.
  for (const root of [...ordered.filter((span) => !spans.has(span.parentSpanId)), ...ordered]) {
    stack.push({ item: root, guide: '', below: '', depth: 0 });
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { item, guide, below, depth } = next;
      if (!isSpan(item)) {
        rows.push({ guide, note: item });
        continue;
      }
      const own = children.get(item.spanId);
      if (!own) continue;
      children.delete(item.spanId);
      rows.push({ guide, span: item, isContext: !trace.spans.has(item.spanId) });
      const stem = below.slice(0, (maxDepth - 1) * INDENT);
      const excess = depth + 1 - maxDepth;
      const spanStem = excess > 0 ? stem.slice(0, -INDENT) + `+${Math.min(excess, 99)}`.padEnd(INDENT) : stem;
      let spanFollows = false;
      for (const child of own.sort(byTime).reverse()) {
        const through = stem + (spanFollows ? '│  ' : '   ');
        const branch = spanStem + (spanFollows ? '├─ ' : '└─ ');
        stack.push({
          item: child,
          guide: isSpan(child) ? branch : through,
          below: through,
          depth: depth + 1,
        });
        spanFollows ||= isSpan(child);
      }
    }
  }
  return [...rows, ...looseLogs];
}

function withAncestors({ spans, logs, earlier }: Trace): Map<string, SpanEntry> {
  const all = new Map(spans);
  const anchors = [
    ...Array.from(spans.values(), (span) => span.parentSpanId),
    ...logs.map((log) => log.spanId),
  ];
  for (const id of anchors) {
    for (let span = earlier.get(id); span && !all.has(span.spanId); span = earlier.get(span.parentSpanId)) {
      all.set(span.spanId, span);
    }
  }
  return all;
}

function isSpan(item: Child): item is SpanEntry {
  return 'spanId' in item;
}

function byTime(left: Child, right: Child): number {
  return Number((isSpan(left) ? left.startTime : left.time) - (isSpan(right) ? right.startTime : right.time));
}
