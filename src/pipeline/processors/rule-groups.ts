import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Signal } from '../../model/signal.ts';
import type { ContextName, ErrorMode } from '../../ottl/index.ts';
import { readErrorMode, readRules } from '../rules.ts';

const CONTEXTS: Readonly<Record<Signal, readonly ContextName[]>> = {
  traces: ['resource', 'scope', 'span', 'spanevent'],
  logs: ['resource', 'scope', 'log'],
  metrics: ['resource', 'scope', 'metric', 'datapoint', 'exemplar'],
};

export interface RuleGroup {
  /** Absent for a flat list of rules. */
  readonly block?: Setting;
  readonly rules: readonly Setting[];
  /** Absent if it is to be inferred. */
  readonly context: ContextName | undefined;
  readonly errorMode: ErrorMode;
}

/** Reads a list that has either rules, which make one group, or groups with their rules under `key`. */
export function readGroups(
  list: Setting,
  key: 'statements' | 'conditions',
  signal: Signal,
  errorMode: ErrorMode,
): RuleGroup[] {
  const items = list.list();
  const blocks = items.filter(isGroup);
  if (blocks.length === 0)
    return items.length > 0 ? [{ rules: readRules(list), context: undefined, errorMode }] : [];
  items.find((item) => !isGroup(item))?.fail(`a list has either plain ${key} or groups, not both.`);
  const contexts = CONTEXTS[signal].filter((context) => key === 'statements' || context !== 'exemplar');
  return blocks.map((block) => ({
    block,
    rules: readRules(block.get(key)),
    context: block.get('context').oneOf(contexts, { ignoreCase: true }),
    errorMode: readErrorMode(block.get('error_mode')) ?? errorMode,
  }));
}

/** An unquoted rule with ": " in it is a map too, but no setting has such a key. */
function isGroup(item: Setting): boolean {
  return item.kind === 'map' && item.keys().every((key) => /^\w+$/.test(key));
}
