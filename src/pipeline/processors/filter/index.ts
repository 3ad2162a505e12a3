import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { Signal } from '../../../model/signal.ts';
import { compileConditions, type ContextName, type ErrorMode } from '../../../ottl/index.ts';
import type { ProcessorDefinition } from '../../processor.ts';
import { compiled, readErrorMode, readRules, warningOn } from '../../rules.ts';
import { readGroups, type RuleGroup } from '../rule-groups.ts';
import { readIncludeExclude } from './include-exclude.ts';
import { createFilterStep, type DropCondition } from './step.ts';

const OUTERMOST_FIRST: readonly ContextName[] = [
  'resource',
  'scope',
  'span',
  'log',
  'metric',
  'spanevent',
  'datapoint',
];

const KEYS: Readonly<Record<Signal, { inferred: string; byContext: Record<string, ContextName> }>> = {
  traces: {
    inferred: 'trace_conditions',
    byContext: { resource: 'resource', span: 'span', spanevent: 'spanevent' },
  },
  logs: { inferred: 'log_conditions', byContext: { resource: 'resource', log_record: 'log' } },
  metrics: {
    inferred: 'metric_conditions',
    byContext: { resource: 'resource', metric: 'metric', datapoint: 'datapoint' },
  },
};

export const configureFilter: ProcessorDefinition = (settings) => {
  const errorMode = readErrorMode(settings.get('error_mode')) ?? 'ignore';
  for (const key of ['profiles', 'profile_conditions']) settings.get(key).ignore();
  const traces = readSignal(settings, 'traces', errorMode);
  const logs = readSignal(settings, 'logs', errorMode);
  const metrics = readSignal(settings, 'metrics', errorMode);
  return {
    traces: (context) => createFilterStep(traces, context),
    logs: (context) => createFilterStep(logs, context),
    metrics: (context) => createFilterStep(metrics, context),
  };
};

/** There are three generations of settings, of which a signal may use one. */
function readSignal(settings: Setting, signal: Signal, errorMode: ErrorMode): DropCondition[] {
  const { inferred, byContext } = KEYS[signal];
  const forms = [
    readGroups(settings.get(inferred), 'conditions', signal, errorMode).flatMap((group) =>
      readGroup(group, signal),
    ),
    Object.entries(byContext).flatMap(([key, context]) =>
      readGroup({ rules: readRules(settings.get(signal).get(key)), context, errorMode }, signal),
    ),
    readIncludeExclude(settings, signal),
  ];
  if (forms.filter((form) => form.length > 0).length > 1) {
    const listed = Object.keys(byContext).map((key) => `${signal}.${key}`);
    settings.fail(`for ${signal}, use only one of: ${inferred}; ${listed.join(', ')}; include and exclude.`);
  }
  return forms.flat();
}

function readGroup({ rules, context, errorMode }: RuleGroup, signal: Signal): DropCondition[] {
  const options = { context, signal, errorMode, processor: 'filter' as const };
  return rules
    .flatMap((rule): DropCondition[] => {
      const inferred = compiled(rule, (text) => compileConditions([text], options))?.context;
      if (!inferred) return [];
      if (!OUTERMOST_FIRST.includes(inferred)) rule.fail(`the filter processor has no ${inferred} context.`);
      const text = rule.string()!;
      const compile: DropCondition['compile'] = (step) => {
        const condition = compileConditions([text], { ...options, ...warningOn(step) });
        return (record, item) => condition.matches(record, item);
      };
      return [{ text, context: inferred, compile }];
    })
    .sort((left, right) => OUTERMOST_FIRST.indexOf(left.context) - OUTERMOST_FIRST.indexOf(right.context));
}
