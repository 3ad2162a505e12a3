import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { DataPoint, MetricRecord } from '../../model/metric.ts';
import type { Signal } from '../../model/signal.ts';
import { compileConditions, compileStatements, type ContextName } from '../../ottl/index.ts';
import type { RouteMatcher, RoutePlan } from '../blueprint.ts';
import { requestValue } from '../request.ts';
import { compiled } from '../rules.ts';

const REQUEST_CONDITION = /^\s*request\["([^"]+)"\]\s*(==|!=)\s*"([^"]*)"\s*$/;
const STRING_OR_WHERE = /"(?:[^"\\]|\\.)*"|\bwhere\b/g;
const CONTEXTS: Readonly<Record<Signal, readonly ContextName[]>> = {
  traces: ['resource', 'span'],
  logs: ['resource', 'log'],
  metrics: ['resource', 'metric', 'datapoint'],
};

type MatcherFactory = RoutePlan['matcher'];
const NEVER: MatcherFactory = () => () => false;

export function requestMatcher(rule: Setting): MatcherFactory {
  const [, key, operator, value] = REQUEST_CONDITION.exec(rule.string() ?? '') ?? [];
  if (key === undefined) return rule.fail('write request["key"] == "value", or the same with !=.') ?? NEVER;
  return () => (record) => {
    const given = requestValue(record, key);
    return given !== undefined && (given === value) === (operator === '==');
  };
}

/** Without a `context`, paths that have no prefix are the resource's, and the others name their own. */
export function ottlMatcher(
  rule: Setting,
  isStatement: boolean,
  context: ContextName | undefined,
  signal: Signal,
): MatcherFactory {
  const text = rule.string() ?? '';
  const [editor, condition] = isStatement ? splitStatement(text) : [undefined, text];
  const options = { context: context ?? prefixedContext(condition, signal) };
  if (!CONTEXTS[signal].includes(options.context)) {
    rule.warn(`this route never matches: ${signal} have no ${options.context} context.`);
    return NEVER;
  }
  const test = compiled(rule, () => compileConditions([condition], options));
  if (!test) return NEVER;
  let edit: ReturnType<typeof compileStatements> | undefined;
  if (editor !== undefined && !/^route\s*\(\s*\)$/.test(editor)) {
    if (/^delete_(key|matching_keys)\b/.test(editor))
      edit = compiled(rule, () => compileStatements([text], options));
    else rule.fail('a routing statement starts with route(), delete_key(…) or delete_matching_keys(…).');
  }
  const matcher: RouteMatcher = (record) => {
    const matched =
      options.context === 'datapoint'
        ? ((record as MetricRecord).data.points as DataPoint[]).filter((point) => test.matches(record, point))
        : test.matches(record);
    if (matched) edit?.apply([record]);
    return matched;
  };
  return () => matcher;
}

function splitStatement(text: string): [editor: string, condition: string] {
  const where = [...text.matchAll(STRING_OR_WHERE)].find(([token]) => token === 'where');
  return where
    ? [text.slice(0, where.index).trim(), text.slice(where.index + 'where'.length).trim()]
    : [text.trim(), 'true'];
}

function prefixedContext(condition: string, signal: Signal): ContextName {
  const code = condition.replace(STRING_OR_WHERE, ' ');
  return (
    CONTEXTS[signal].findLast((context) => new RegExp(`(?<![\\w.])${context}\\.`).test(code)) ?? 'resource'
  );
}
