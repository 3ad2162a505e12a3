import type { Entry } from '../entries/entry.ts';
import { applyTemplates, type Condition, readCondition, readTemplates } from '../expression/index.ts';
import type { OperatorDefinition, Wiring } from './operator.ts';

/** In `filter` and `router`, the Collector has a fixed answer to a failing expression, whatever `on_error` is. */
function test(condition: Condition, entry: Entry, wiring: Wiring): boolean | undefined {
  try {
    return condition(entry);
  } catch (error) {
    wiring.warn(entry, error);
    return undefined;
  }
}

export const filter: OperatorDefinition = (settings, { env }) => {
  const matches = readCondition(settings.get('expr').required(), env)!;
  const ratio = settings.get('drop_ratio').number({ min: 0, max: 1 }) ?? 1;
  return (wiring) => (entry) => {
    const result = test(matches, entry, wiring);
    if (result === false || (result && Math.random() >= ratio)) return undefined;
    wiring.drop();
    return false;
  };
};

export const router: OperatorDefinition = (settings, { env, outputs }) => {
  const routes = settings
    .get('routes')
    .required()
    .list()
    .map((route) => ({
      matches: readCondition(route.get('expr').required(), env)!,
      attributes: readTemplates(route.get('attributes'), env),
      output: outputs(route.get('output')),
    }));
  routes.push({ matches: () => true, attributes: [], output: outputs(settings.get('default')) });
  return (wiring) => {
    const targets = routes.map(({ output }) => (output.length > 0 ? wiring.connect(output) : wiring.drop));
    return (entry) => {
      const index = routes.findIndex(({ matches }) => test(matches, entry, wiring));
      try {
        applyTemplates(routes[index]!.attributes, entry, entry.attributes);
      } catch (error) {
        wiring.warn(entry, error);
      }
      targets[index]!(entry);
      return false;
    };
  };
};
