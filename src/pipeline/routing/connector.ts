import type { Setting } from '../../config/pipeline-file/setting.ts';
import { readErrorMode } from '../rules.ts';
import { ottlMatcher, requestMatcher } from './matchers.ts';
import { readReferences, readTargets, type Route, type RoutingTable } from './table.ts';

const CONTEXTS = ['resource', 'span', 'log', 'metric', 'datapoint', 'request'] as const;

export function readRoutingConnector(settings: Setting): RoutingTable {
  const table = settings.get('table');
  if (table.list().length === 0) table.fail('needs at least one route.');
  const seen = new Set<string>();
  return {
    routes: table.list().flatMap((route) => readRoute(route, seen)),
    fallback: readReferences(settings.get('default_pipelines')),
    fallbackTakes: 'left',
    errorMode: readErrorMode(settings.get('error_mode')) ?? 'propagate',
  };
}

function readRoute(route: Setting, seen: Set<string>): Route[] {
  const context = route.get('context').oneOf(CONTEXTS);
  const action = route.get('action').oneOf(['move', 'copy']) ?? 'move';
  const targets = readTargets(route.get('pipelines'));
  const [statement, condition] = [route.get('statement'), route.get('condition')];
  if (statement.isSet === condition.isSet) route.fail('needs either a condition or a statement.');
  const setting = statement.isSet ? statement : condition;
  const rule = setting.string();
  if (rule === undefined) return [];
  const identity = `${context ?? 'resource'} ${rule}`;
  if (seen.has(identity)) {
    setting.warn('an earlier route has the same rule, so this one is skipped, as in the Collector.');
    return [];
  }
  seen.add(identity);
  if (context === 'request' || (!context && /^\s*request\[/.test(rule))) {
    if (statement.isSet) statement.fail('the request context takes a condition, not a statement.');
    const matcher = requestMatcher(setting);
    return [{ rule, action, targets, matcherFor: () => matcher }];
  }
  return [
    { rule, action, targets, matcherFor: (signal) => ottlMatcher(setting, statement.isSet, context, signal) },
  ];
}
