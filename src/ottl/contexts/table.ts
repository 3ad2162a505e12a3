import type { Signal } from '../../model/signal.ts';
import type { ContextName } from '../runtime/frame.ts';
import { collectorFields } from './collector.ts';
import { dataPointEnums, dataPointFields, exemplarFields } from './data-point.ts';
import type { Fields } from './field.ts';
import { logEnums, logFields } from './log.ts';
import { metricEnums, metricFields } from './metric.ts';
import { resourceFields, scopeFields } from './origin.ts';
import { spanEnums, spanEventFields, spanFields } from './span.ts';

export interface Context {
  /** The fields under each name that a path may start with, nearest first. */
  roots: Record<string, Fields>;
  enums: Record<string, number>;
}

const resource = { resource: resourceFields, otelcol: collectorFields };
const scope = { scope: scopeFields, ...resource };
const aboveRecords = { ...scope, instrumentation_scope: scopeFields };
const span = { span: spanFields, ...aboveRecords };
const metric = { metric: metricFields, ...aboveRecords };
const datapoint = { datapoint: dataPointFields, ...metric };

export const CONTEXTS: Record<ContextName, Context> = {
  resource: { roots: resource, enums: {} },
  scope: { roots: scope, enums: {} },
  span: { roots: span, enums: spanEnums },
  spanevent: { roots: { spanevent: spanEventFields, ...span }, enums: spanEnums },
  log: { roots: { log: logFields, ...aboveRecords }, enums: logEnums },
  metric: { roots: metric, enums: metricEnums },
  datapoint: { roots: datapoint, enums: dataPointEnums },
  exemplar: { roots: { exemplar: exemplarFields, ...datapoint }, enums: {} },
};

/** From the outermost to the innermost. */
export const CONTEXTS_OF_SIGNAL: Record<Signal, ContextName[]> = {
  traces: ['resource', 'scope', 'span', 'spanevent'],
  logs: ['resource', 'scope', 'log'],
  metrics: ['resource', 'scope', 'metric', 'datapoint', 'exemplar'],
};

export const PROFILE_CONTEXTS = ['profile', 'profilesample'];
export const NO_PROFILES = 'profiles are not supported';
