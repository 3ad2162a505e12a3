import type { Setting } from '../../config/pipeline-file/setting.ts';
import { cloneResource, type Resource } from '../../model/origin.ts';
import { valueAsString } from '../../ottl/runtime/stringify.ts';
import type { RouteMatcher } from '../blueprint.ts';
import { perResource } from '../processors/resource-cache.ts';
import { requestValue } from '../request.ts';
import { readErrorMode } from '../rules.ts';
import { ottlMatcher } from './matchers.ts';
import { readReferences, readTargets, type Route, type RoutingTable } from './table.ts';

/** The older form, which chooses among the exporters of its own pipeline. Every route that matches is taken. */
export function readRoutingProcessor(settings: Setting): RoutingTable {
  const table = settings.get('table');
  if (table.list().length === 0) table.fail('needs at least one route.');
  const key = settings.get('from_attribute').string() ?? '';
  const source = settings.get('attribute_source').oneOf(['context', 'resource']) ?? 'context';
  const dropsKey = settings.get('drop_resource_routing_attribute');
  if (dropsKey.boolean() && source !== 'resource') dropsKey.fail('needs attribute_source: resource.');

  const routes = table.list().map((route): Route => {
    const [value, statement] = [route.get('value'), route.get('statement')];
    const targets = readTargets(route.get('exporters'));
    if (value.isSet === statement.isSet) route.fail('needs either a value or a statement.');
    if (statement.isSet) {
      const rule = statement.string() ?? '';
      return {
        rule,
        action: 'copy',
        targets,
        matcherFor: (signal) => ottlMatcher(statement, true, 'resource', signal),
      };
    }
    settings.get('from_attribute').required();
    const wanted = value.string();
    const matcher: RouteMatcher =
      source === 'context'
        ? (record) => requestValue(record, key) === wanted
        : resourceMatcher(key, wanted, dropsKey.boolean());
    return { rule: `${key} is ${wanted}`, action: 'copy', targets, matcherFor: () => () => matcher };
  });
  return {
    routes,
    fallback: readReferences(settings.get('default_exporters')),
    fallbackTakes: 'unmatched',
    errorMode: readErrorMode(settings.get('error_mode')) ?? 'propagate',
  };
}

function resourceMatcher(
  key: string,
  wanted: string | undefined,
  dropsKey: boolean | undefined,
): RouteMatcher {
  const withoutKey = perResource((resource: Resource) => {
    const copy = cloneResource(resource);
    copy.attributes.delete(key);
    return copy;
  });
  return (record) => {
    const value = record.resource.attributes.get(key);
    if (value === undefined || valueAsString(value) !== wanted) return false;
    if (dropsKey) record.resource = withoutKey(record.resource);
    return true;
  };
}
