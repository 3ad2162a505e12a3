import { messageOf } from '../../diagnostics/printable.ts';
import type { DataPoint, MetricData, MetricRecord } from '../../model/metric.ts';
import { countItems } from '../../model/signal.ts';
import { cloneMap } from '../../model/value.ts';
import type { Output, RouteMatcher, RouterPlan } from '../blueprint.ts';
import type { Copier } from './branching.ts';
import { loseToError, stepContext, type AnyRecord, type Stage, type StageContext } from './stage.ts';

export function routerStage(
  plan: RouterPlan,
  connect: (outputs: readonly Output[]) => Stage,
  copy: Copier,
  context: StageContext,
): Stage {
  const { signal, witness } = context;
  const ruleContext = stepContext(plan.id, context);
  const routes = plan.routes.map((route) => ({
    rule: route.rule,
    moves: route.action === 'move',
    matcher: route.matcher(ruleContext),
    send: connect(route.outputs),
  }));
  const fallback = plan.fallback.length > 0 ? connect(plan.fallback) : undefined;
  const account = context.diagnostics.ledger[signal];

  /** `undefined` if the record is lost. */
  function match(matcher: RouteMatcher, record: AnyRecord): boolean | DataPoint[] | undefined {
    try {
      return matcher(record);
    } catch (error) {
      if (plan.errorMode === 'ignore') ruleContext.warn(messageOf(error));
      if (plan.errorMode !== 'propagate') return false;
      loseToError(plan.id, countItems(signal, [record]), error, context);
      witness?.event(signal, record, `lost to an error in ${plan.id}`);
      return undefined;
    }
  }

  return (records, gaps) => {
    let left = records;
    let copied: Set<AnyRecord> | undefined;
    for (const { rule, moves, matcher, send } of routes) {
      const taken: AnyRecord[] = [];
      const rest: AnyRecord[] = [];
      for (const record of left) {
        const matched = match(matcher, record);
        if (matched === undefined) continue;
        // Moving data points also clears away the metrics that have none.
        if (moves && Array.isArray(matched) && (record as MetricRecord).data.points.length === 0) continue;
        const part = matched === true ? record : matched && partOf(record as MetricRecord, matched, moves);
        if (part !== record || !moves) rest.push(record);
        if (!part) continue;
        taken.push(part);
        if (!moves && part === record) (copied ??= new Set()).add(record);
        witness?.event(signal, part, `${moves ? 'moved' : 'copied'} by ${plan.id}: ${rule}`);
      }
      if (taken.length > 0) send(moves ? taken : copy(taken), gaps);
      if ((left = rest).length === 0) return;
    }
    if (copied && (plan.fallbackTakes === 'unmatched' || !fallback)) {
      // These live on in their copies, so they were neither dropped nor one more.
      const spent = left.filter((record) => copied.has(record));
      account.copied -= countItems(signal, spent);
      left = left.filter((record) => !copied.has(record));
    }
    if (left.length === 0) return;
    if (fallback) return fallback(left, gaps);
    account.drop(plan.id, countItems(signal, left));
    if (witness)
      for (const record of left) witness.event(signal, record, `dropped by ${plan.id}: no route matches`);
  };
}

/** A metric of these points alone, which `remove` takes out of the original. */
function partOf(metric: MetricRecord, points: DataPoint[], remove: boolean): MetricRecord | undefined {
  const { data } = metric;
  if (points.length === 0) return undefined;
  if (points.length === data.points.length) return metric;
  if (remove) {
    const taken = new Set(points);
    metric.data = {
      ...data,
      points: (data.points as DataPoint[]).filter((point) => !taken.has(point)),
    } as MetricData;
  }
  return { ...metric, metadata: cloneMap(metric.metadata), data: { ...data, points } as MetricData };
}
