// How a group of statements visits a batch, in each context.
import type { MetricRecord } from '../../model/metric.ts';
import type { Origin, Resource, Scope } from '../../model/origin.ts';
import type { SpanRecord } from '../../model/span.ts';
import type { ValueMap } from '../../model/value.ts';
import { OttlRuntimeError } from '../runtime/errors.ts';
import type { ContextName, Frame } from '../runtime/frame.ts';
import { createFrame } from './evaluation.ts';
import { Sharing } from './sharing.ts';

/** A metric that a statement makes is visited in turn, so without a limit `copy_metric()` would never end. */
export const MAX_NEW_METRICS_EACH = 100;

export type Apply = (records: Origin[], cache?: ValueMap) => void;
type Run = (frame: Frame) => void;
type Visit = (frame: Frame, cache: ValueMap | undefined) => void;

function visitItem(run: Run): Visit {
  return (frame, cache) => {
    frame.cache = cache;
    run(frame);
    if (cache === undefined || frame.cache === cache) return;
    // The statements replaced the whole cache, and others hold on to the shared one.
    cache.clear();
    for (const [key, value] of frame.cache!) cache.set(key, value);
  };
}

// A statement may empty or replace the list that is being walked, so each step looks it up afresh.
function visitEvents(visit: Visit): Visit {
  return (frame, cache) => {
    const span = frame.record as SpanRecord;
    for (let index = 0; (frame.event = span.events[index]); index++) visit(frame, cache);
  };
}

function visitPoints(visit: Visit): Visit {
  return (frame, cache) => {
    const metric = frame.record as MetricRecord;
    for (let index = 0; (frame.point = metric.data.points[index]); index++) visit(frame, cache);
  };
}

function visitExemplars(visit: Visit): Visit {
  return visitPoints((frame, cache) => {
    const point = frame.point!;
    if (!('exemplars' in point)) return;
    for (let index = 0; (frame.exemplar = point.exemplars[index]); index++) visit(frame, cache);
  });
}

function eachRecord(visit: Visit): Apply {
  const sharing = new Sharing();
  return (records, cache) => {
    for (const record of records) {
      const { resource, scope } = record;
      visit(createFrame(record), cache);
      if (record.resource !== resource) record.resource = sharing.settle(resource, record.resource);
      if (record.scope !== scope) record.scope = sharing.settle(scope, record.scope);
    }
  };
}

function eachMetric(visit: Visit, rules: string): Apply {
  const sharing = new Sharing();
  return (records, cache) => {
    const limit = records.length * (1 + MAX_NEW_METRICS_EACH);
    for (const record of records) {
      const { resource, scope } = record;
      const firstNew = records.length;
      const frame = createFrame(record);
      frame.metrics = records as MetricRecord[];
      visit(frame, cache);
      const settled = {
        resource: sharing.settle(resource, record.resource),
        scope: sharing.settle(scope, record.scope),
      };
      for (const metric of [record, ...records.slice(firstNew)]) Object.assign(metric, settled);
      if (records.length > limit) {
        throw new OttlRuntimeError(
          rules,
          `the statements make more than ${MAX_NEW_METRICS_EACH} new metrics for each`,
        );
      }
    }
  };
}

/** Runs once for each resource, or for each scope of each resource, and points the records at the result. */
function eachOrigin(visit: Visit, perScope: boolean): Apply {
  const sharing = new Sharing();
  return (records, cache) => {
    const results = new Map<Resource, { resource: Resource; scopes: Map<Scope, Scope> }>();
    for (const { resource, scope } of records) {
      const known = results.get(resource);
      if (known && (!perScope || known.scopes.has(scope))) continue;
      const origin = { resource: known?.resource ?? resource, scope };
      visit(createFrame(origin), cache);
      const scopes = (known?.scopes ?? new Map<Scope, Scope>()).set(
        scope,
        sharing.settle(scope, origin.scope),
      );
      results.set(resource, { resource: sharing.settle(resource, origin.resource), scopes });
    }
    for (const record of records) {
      const { resource, scopes } = results.get(record.resource)!;
      record.resource = resource;
      record.scope = scopes.get(record.scope) ?? record.scope;
    }
  };
}

/** `rules` is the text of the statements, for an error that belongs to them all. */
export function traversal(context: ContextName, run: Run, rules: string): Apply {
  const visit = visitItem(run);
  switch (context) {
    case 'resource':
    case 'scope':
      return eachOrigin(visit, context === 'scope');
    case 'span':
    case 'log':
      return eachRecord(visit);
    case 'spanevent':
      return eachRecord(visitEvents(visit));
    case 'metric':
      return eachMetric(visit, rules);
    case 'datapoint':
      return eachMetric(visitPoints(visit), rules);
    case 'exemplar':
      return eachMetric(visitExemplars(visit), rules);
  }
}
