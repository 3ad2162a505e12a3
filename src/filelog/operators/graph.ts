import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { type Condition, readCondition } from '../expression/index.ts';
import type { Action, Wiring } from './operator.ts';
import { OPERATORS } from './table.ts';

export interface Operator {
  readonly id: string;
  readonly settings: Setting;
  readonly condition: Condition | undefined;
  readonly dropsOnError: boolean;
  readonly isQuiet: boolean;
  readonly output: readonly Setting[];
  /** Every setting of this operator that names another. */
  readonly references: readonly Setting[];
  /** Whether entries may go on to the next in the list. */
  readonly fallsThrough: boolean;
  readonly build: ((wiring: Wiring) => Action) | undefined;
}

function readOperator(settings: Setting, env: Environment, earlier: readonly Operator[]): Operator {
  const type = settings.get('type').required().string() ?? '';
  const definition = OPERATORS.get(type);
  if (!definition) settings.acceptAnyKey();
  if (!definition && type !== '') {
    const hint = didYouMean(type, OPERATORS.keys()) || ` There are ${[...OPERATORS.keys()].join(', ')}.`;
    settings.get('type').fail(`the operator "${type}" is not supported.${hint}`);
  }
  const isTaken = (id: string): boolean => earlier.some((operator) => operator.id === id);
  let id = settings.get('id').string() || type;
  if (id !== type && isTaken(id)) settings.get('id').fail(`another operator has the id "${id}".`);
  // The second `add` without an id is `add1`.
  for (let number = 1; isTaken(id); number++) id = type + number;

  const references: Setting[] = [];
  const outputs = (setting: Setting): Setting[] => {
    const items = setting.stringItems();
    references.push(...items);
    return items;
  };
  const onError = settings.get('on_error').oneOf(['send', 'send_quiet', 'drop', 'drop_quiet']) ?? 'send';
  const condition = readCondition(settings.get('if'), env);
  const output = outputs(settings.get('output'));
  return {
    id,
    settings,
    condition,
    dropsOnError: onError.startsWith('drop'),
    isQuiet: onError.endsWith('quiet'),
    output,
    references,
    fallsThrough: output.length === 0 && (type !== 'router' || condition !== undefined),
    build: definition?.(settings, { env, outputs }),
  };
}

/** Reads a list of operators, and sorts it so that each comes after all those that it sends to. */
export function readGraph(list: Setting, env: Environment): { listed: Operator[]; sorted: Operator[] } {
  const listed: Operator[] = [];
  for (const settings of list.list()) listed.push(readOperator(settings, env, listed));
  const sorted = new Set<Operator>();
  const visited = new Set<Operator>();

  function visit(operator: Operator | undefined): void {
    if (!operator || sorted.has(operator)) return;
    if (visited.has(operator))
      return operator.settings.fail(`entries would come back to "${operator.id}" in a circle.`);
    visited.add(operator);
    for (const reference of operator.references) {
      const id = reference.string() ?? '';
      const target = listed.find((other) => other.id === id);
      if (!target)
        reference.fail(
          `no operator has the id "${id}".${didYouMean(
            id,
            listed.map((other) => other.id),
          )}`,
        );
      visit(target);
    }
    if (operator.fallsThrough) visit(listed[listed.indexOf(operator) + 1]);
    sorted.add(operator);
  }

  listed.forEach(visit);
  return { listed, sorted: [...sorted] };
}
