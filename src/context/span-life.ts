import type { Context, Span } from '@opentelemetry/api';
import { SPAN_KEY } from './keys.ts';

export const LIFE = Symbol.for('@org/otel.span-life');

export type GuardedSpan = Span & { readonly name?: string; [LIFE]?: SpanLife };

/** What the guards know of a span. Once the span ends it holds only times, and its local root's life. */
export class SpanLife {
  readonly root: SpanLife;
  readonly startedAt: number;
  endedAt = Infinity;
  /** On a root: its trace has been counted as stale. */
  foundStale = false;
  /** These four are set while `OpenSpans` tracks it. */
  span: GuardedSpan | undefined = undefined;
  older: SpanLife | undefined = undefined;
  newer: SpanLife | undefined = undefined;
  startStack: string | undefined = undefined;

  constructor(parent: SpanLife | undefined, startedAt: number) {
    this.root = parent ? parent.root : this;
    this.startedAt = startedAt;
  }
}

export function lifeIn(context: Context): SpanLife | undefined {
  return (context.getValue(SPAN_KEY) as GuardedSpan | undefined)?.[LIFE];
}
