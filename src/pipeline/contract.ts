import type { ExporterSettings } from '../config/exporter-settings.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Destination } from '../model/destination.ts';
import type { LogRecord } from '../model/log.ts';
import type { MetricRecord } from '../model/metric.ts';
import type { Resource } from '../model/origin.ts';
import type { RecordOf, Signal } from '../model/signal.ts';
import type { SpanRecord } from '../model/span.ts';
import type { RequestBaggage } from './request.ts';

export type Observer<S extends Signal> = (records: readonly RecordOf[S][]) => void;

/** An OTTL condition, or several of which any one drops the record. */
export type DropRule = string | readonly string[];

export interface PipelineOptions {
  readonly dropSpans?: DropRule | undefined;
  readonly dropLogs?: DropRule | undefined;
  readonly dropTraces?: DropRule | undefined;
  readonly file?: string | undefined;
  /** For `${env:X}` in the file. */
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly resource: Resource;
  readonly diagnostics: Diagnostics;
  /**
   * What the environment asks for. Called at most once a signal, and only if it is used. Settings go to
   * `openExporter`, with what the file's `batch` and `memory_limiter` ask of them.
   */
  defaultDestinations<S extends Signal>(signal: S): readonly (Destination<RecordOf[S]> | ExporterSettings)[];
  openExporter<S extends Signal>(signal: S, settings: ExporterSettings): Destination<RecordOf[S]>;
  /** The user's own processors, which see each surviving record once, after the rules and before export. */
  readonly observers?: { readonly [S in Signal]?: Observer<S> | undefined } | undefined;
  /** The user's own exporters, which get what the observers see. Called at most once a signal. */
  extraDestinations?<S extends Signal>(signal: S): Destination<RecordOf[S]>[];
}

/** Each `consume` method takes ownership of its records, counts them as created, and never throws. */
export interface Pipeline {
  /** Load errors, ready to print. The signals that they affect export nothing and count as lost. */
  readonly errors: readonly string[];
  /** For each span that will reach `consumeSpan`, and for no other. */
  spanStarted(traceId: string, spanId: string, localParentSpanId: string): void;
  /** `baggage` is that of the context in which the span started, for routing by `request["…"]`. */
  consumeSpan(record: SpanRecord, baggage?: RequestBaggage): void;
  consumeLog(record: LogRecord, baggage?: RequestBaggage): void;
  consumeMetrics(records: MetricRecord[]): void;
  /** False if nobody wants this signal, even after a reload. With `now`, cheap enough to ask for each record. */
  exports(signal: Signal, when?: 'now'): boolean;
  /** Synchronously decides and hands on all that is held. */
  drain(): void;
  /** Called after the last synchronous flush of the exporters, so that receivers can save their place. */
  settle(): void;
  /** Unlike `drain` and `shutdown`, it goes on holding a trace whose local root is open. */
  flush(): Promise<void>;
  shutdown(): Promise<void>;
}
