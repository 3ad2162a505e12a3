import type { DataPoint, Exemplar, MetricRecord } from '../../model/metric.ts';
import type { Origin, Resource, Scope } from '../../model/origin.ts';
import type { SpanEvent } from '../../model/span.ts';
import type { ValueMap } from '../../model/value.ts';
import type { OttlValue } from './values.ts';

export const CONTEXT_NAMES = [
  'resource',
  'scope',
  'span',
  'spanevent',
  'log',
  'metric',
  'datapoint',
  'exemplar',
] as const;
export type ContextName = (typeof CONTEXT_NAMES)[number];

/** The state of one evaluation. A field is set only in the contexts that have it. */
export interface Frame {
  /** The SpanRecord, LogRecord or MetricRecord; cast it in a function that names its `contexts`. */
  record: Origin;
  event: SpanEvent | undefined;
  point: DataPoint | undefined;
  exemplar: Exemplar | undefined;
  /** The batch, in statements on metrics. A function that makes a metric pushes it here. */
  metrics: MetricRecord[] | undefined;
  /** Made on first use. */
  cache: ValueMap | undefined;
  /** Lambda parameters, by slot. */
  locals: OttlValue[] | undefined;
  /** The copies that this evaluation made, and so may write to. */
  ownResource: Resource | undefined;
  ownScope: Scope | undefined;
}
