import type { Baggage } from '@opentelemetry/api';
import type { IdGenerator, Sampler, SpanProcessor } from '@opentelemetry/sdk-trace';
import type { Guards } from '../context/guards.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Resource } from '../model/origin.ts';
import type { SpanRecord } from '../model/span.ts';
import type { AttributeLimits } from './attributes.ts';

export interface SpanLimits {
  readonly span: AttributeLimits;
  readonly event: AttributeLimits;
  readonly link: AttributeLimits;
  readonly eventCount: number;
  readonly linkCount: number;
}

/** Sees spans while they can still be changed. Ended spans are seen only after the rules. */
export type SpanHook = Partial<Pick<SpanProcessor, 'onStart' | 'onEnding'>>;

export interface SpanSink {
  /** For exactly the spans that will reach `consumeSpan`. */
  spanStarted(traceId: string, spanId: string, localParentSpanId: string): void;
  consumeSpan(record: SpanRecord, baggage?: Baggage): void;
}

export interface TracingSettings {
  readonly sampler: Sampler;
  readonly ids: IdGenerator;
  readonly limits: SpanLimits;
  readonly hooks: readonly SpanHook[];
  readonly guards: Guards;
  readonly resource: { readonly current: Resource };
  readonly sink: SpanSink;
  readonly reporter: Reporter;
}
