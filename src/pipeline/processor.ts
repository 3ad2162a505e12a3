import type { BatchSettings } from '../config/exporter-settings.ts';
import type { Setting } from '../config/pipeline-file/setting.ts';
import type { LogRecord } from '../model/log.ts';
import type { MetricRecord } from '../model/metric.ts';
import type { SpanRecord } from '../model/span.ts';

/** Reads and checks a processor's settings, with no side effect: `org-otel check` stops here. */
export type ProcessorDefinition = (settings: Setting) => ProcessorPlan;

/**
 * Has a factory for each signal that the Collector's processor supports, called once for each pipeline that
 * uses it. A factory gives `undefined` if the settings leave it nothing to do for that signal.
 */
export interface ProcessorPlan {
  readonly traces?: (context: StepContext) => RecordStep<SpanRecord> | TraceStep | undefined;
  readonly logs?: (context: StepContext) => RecordStep<LogRecord> | undefined;
  readonly metrics?: (context: StepContext) => RecordStep<MetricRecord> | undefined;
  /** What it asks of the exporters after it, which do the batching. */
  readonly batch?: BatchSettings;
  /** The most that our buffers may hold together, in bytes. */
  readonly memoryLimit?: number;
}

export interface StepContext {
  /** Such as `filter/health`. */
  readonly id: string;
  /** A rate-limited line on stderr, prefixed with the id. */
  warn(message: string): void;
  /** Only under `apply --explain`: names the rule or policy to which the step's next change or drop is due. */
  readonly explain: ((rule: string) => void) | undefined;
}

/**
 * Steps count nothing. The graph counts dropped records and data points under the processor's id, finds
 * changes for `--explain` by comparing, and counts a record as lost if its step throws.
 */
export interface RecordStep<Item> {
  /**
   * Changes the record in place, and returns false to drop it. The resource and the scope are shared:
   * point the record at a changed clone. Records pushed to `added` follow this one down the pipeline.
   */
  process(record: Item, added: Item[]): boolean;
  /** It may drop part of a trace, so spans wait for their local trace and orphans are adopted. */
  readonly dropsSpans?: boolean;
}

export interface TraceDecision {
  readonly keep: boolean;
}

/** A step that keeps or drops this process's part of a trace as a whole. */
export interface TraceStep<Decision extends TraceDecision = TraceDecision> {
  /**
   * Gets the ended spans of one trace, at least one, as soon as none is open or a bound is reached, and may
   * change them. Spans that come later arrive with the `earlier` result, which must stay small.
   */
  decide(spans: readonly SpanRecord[], earlier: Decision | undefined): Decision;
  /** A decision to keep binds no later span, so it need not be remembered. */
  readonly keepsAreOpen?: boolean;
  /** How long the first ended span may wait for the rest, in milliseconds. */
  readonly maxWait?: number;
  /** How many traces may wait. */
  readonly maxTraces?: number;
}
