import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Origin, Resource, Scope } from '../../model/origin.ts';
import type { RecordOf, Signal } from '../../model/signal.ts';
import type { ValueMap } from '../../model/value.ts';
import { compileStatements, OttlLoadError, type ContextName, type ErrorMode } from '../../ottl/index.ts';
import type { ProcessorDefinition, RecordStep, StepContext } from '../processor.ts';
import { readErrorMode, readRules, warningOn } from '../rules.ts';
import { readGroups, type RuleGroup } from './rule-groups.ts';

/** How long the result for a resource is reused. The Collector, too, computes it once for a batch. */
const ORIGIN_REUSE_MILLISECONDS = 1000;

type AnyRecord = RecordOf[Signal];
type Caches = Map<ContextName, ValueMap>;
type Apply = (records: AnyRecord[], caches: Caches | undefined) => void;

interface Group {
  readonly sharesCache: boolean;
  compile(context: StepContext): Apply;
}

export const configureTransform: ProcessorDefinition = (settings) => {
  const errorMode = readErrorMode(settings.get('error_mode')) ?? 'ignore';
  settings.get('profile_statements').ignore();
  // Asks for what is always so here: a log's resource is its own to change.
  settings.get('flatten_data').boolean();
  const read = (
    key: string,
    signal: Signal,
  ): ((context: StepContext) => RecordStep<AnyRecord> | undefined) => {
    const groups = readGroups(settings.get(key), 'statements', signal, errorMode).flatMap(
      (group) => readGroup(group, signal) ?? [],
    );
    return (context) => (groups.length > 0 ? createStep(groups, context) : undefined);
  };
  return {
    traces: read('trace_statements', 'traces'),
    logs: read('log_statements', 'logs'),
    metrics: read('metric_statements', 'metrics'),
  };
};

function readGroup({ block, rules, context, errorMode }: RuleGroup, signal: Signal): Group | undefined {
  const guards = block ? readRules(block.get('conditions')) : [];
  const sharesCache = block?.get('shared_cache').boolean() ?? false;
  const options = { context, signal, errorMode, processor: 'transform' as const };
  if (rules.length === 0 || !checkRules(rules, guards, options)) return undefined;
  return {
    sharesCache,
    compile(step) {
      const program = compileStatements(textsOf(rules), {
        ...options,
        ...warningOn(step),
        conditions: textsOf(guards),
        beforeStatement: step.explain,
      });
      if (sharesCache) return (records, caches) => program.apply(records, cacheOf(caches!, program.context));
      const apply: Apply = (records) => program.apply(records);
      const isForOrigin = program.context === 'resource' || program.context === 'scope';
      return isForOrigin && !step.explain ? reusedByOrigin(apply) : apply;
    },
  };
}

/** Compiling stops at the first bad rule, so each is set aside in turn to find them all. */
function checkRules(
  statements: readonly Setting[],
  conditions: readonly Setting[],
  options: { context: ContextName | undefined; signal: Signal; errorMode: ErrorMode; processor: 'transform' },
): boolean {
  let left = { statement: statements, condition: conditions };
  for (let isFirstTry = true; left.statement.length > 0; isFirstTry = false) {
    try {
      compileStatements(textsOf(left.statement), { ...options, conditions: textsOf(left.condition) });
      return isFirstTry;
    } catch (error) {
      if (!(error instanceof OttlLoadError)) throw error;
      const kind = error.kind === 'condition' ? 'condition' : 'statement';
      const culprit = left[kind][error.ruleIndex] ?? left.statement[0]!;
      culprit.fail(error.message);
      const others = (rules: readonly Setting[]): Setting[] => rules.filter((rule) => rule !== culprit);
      left = { statement: others(left.statement), condition: others(left.condition) };
    }
  }
  return false;
}

function textsOf(rules: readonly Setting[]): string[] {
  return rules.map((rule) => rule.string()!);
}

function cacheOf(caches: Caches, context: ContextName): ValueMap {
  if (!caches.has(context)) caches.set(context, new Map());
  return caches.get(context)!;
}

function reusedByOrigin(apply: Apply): Apply {
  let results = new WeakMap<Resource, WeakMap<Scope, Origin>>();
  let expiry = 0;
  return (records) => {
    const now = performance.now();
    if (now > expiry) [results, expiry] = [new WeakMap(), now + ORIGIN_REUSE_MILLISECONDS];
    for (const record of records) {
      const { resource, scope } = record;
      let byScope = results.get(resource);
      if (!byScope) results.set(resource, (byScope = new WeakMap()));
      const known = byScope.get(scope);
      if (known) {
        record.resource = known.resource;
        record.scope = known.scope;
      } else {
        apply([record], undefined);
        byScope.set(scope, { resource: record.resource, scope: record.scope });
      }
    }
  };
}

function createStep(groups: readonly Group[], context: StepContext): RecordStep<AnyRecord> {
  const programs = groups.map((group) => group.compile(context));
  const needsCaches = groups.some((group) => group.sharesCache);
  return {
    process(record, added) {
      const records = [record];
      const caches: Caches | undefined = needsCaches ? new Map() : undefined;
      for (const apply of programs) apply(records, caches);
      for (let index = 1; index < records.length; index++) added.push(records[index]!);
      return true;
    },
  };
}
