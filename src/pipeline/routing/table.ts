import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Signal } from '../../model/signal.ts';
import type { RoutePlan, RouterPlan } from '../blueprint.ts';

/** An id in a list, and where it stands. */
export interface Reference {
  readonly id: string;
  readonly setting: Setting;
}

export interface Route extends Pick<RoutePlan, 'rule' | 'action'> {
  /** Called at load for each signal that is routed, and reports what is wrong for that signal. */
  matcherFor(signal: Signal): RoutePlan['matcher'];
  readonly targets: readonly Reference[];
}

/** A router whose targets, pipelines or exporters, are still only names. */
export interface RoutingTable extends Pick<RouterPlan, 'errorMode' | 'fallbackTakes'> {
  readonly routes: readonly Route[];
  readonly fallback: readonly Reference[];
}

export function isRoutingTable(component: object): component is RoutingTable {
  return 'routes' in component;
}

export function readReferences(list: Setting): Reference[] {
  return list.list().flatMap((setting) => {
    const id = setting.required().string()?.trim();
    return id === undefined ? [] : [{ id, setting }];
  });
}

export function requireEntries(list: Setting): void {
  if (list.kind !== 'scalar' && list.list().length === 0) list.fail('needs at least one entry.');
}

export function readTargets(list: Setting): Reference[] {
  requireEntries(list);
  return readReferences(list);
}
