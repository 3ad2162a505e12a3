// What the generator learns about functions and paths by running them once.
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import type { MetricRecord } from '../../../src/model/metric.ts';
import type { SpanRecord } from '../../../src/model/span.ts';
import { builtInFunctions } from '../../../src/ottl/functions/table.ts';
import { compileExpression, type ContextName } from '../../../src/ottl/index.ts';
import { argumentName, type FunctionDefinition } from '../../../src/ottl/runtime/definition.ts';
import { describeType } from '../../../src/ottl/runtime/values.ts';
import { parseStatement, parseValue } from '../../../src/ottl/syntax/parser.ts';
import { type Call, childrenOf, type Expression } from '../../../src/ottl/syntax/tree.ts';
import * as fixtures from '../../reference/fixtures.ts';
import type { Fixture } from '../../reference/otlp-builders.ts';
import { reachablePaths } from '../contexts/every-path.ts';

export interface KnownFunction extends FunctionDefinition {
  isEditor: boolean;
  /** As `describeType` words it. */
  result: string | undefined;
  /** The arguments of the documented example that read no path, by parameter. */
  examples: Map<string, { text: string; string?: string }>;
}

function typeOn(fixture: Fixture, context: ContextName, text: string): string {
  const [record] = fromOtlpObject(fixture.input).records;
  const item = (record as SpanRecord).events?.[0] ?? (record as MetricRecord).data?.points[0];
  const exemplar = item && 'exemplars' in item ? item.exemplars[0] : undefined;
  return describeType(
    compileExpression(text, { context, errorMode: 'silent' }).evaluate(record, item, exemplar),
  );
}

const descendants = (node: Expression): Expression[] => [node, ...childrenOf(node).flatMap(descendants)];

function study(definition: FunctionDefinition): KnownFunction {
  const { rule, on = 'log' } = definition.example!;
  const isEditor = /^[a-z]/.test(definition.name);
  const nodes = descendants(isEditor ? parseStatement(rule).editor : parseValue(rule));
  const call = nodes.find((node) => node.type === 'call' && node.callee.name === definition.name) as Call;
  const keys = Object.keys(definition.parameters);
  const examples: KnownFunction['examples'] = new Map();
  for (const [position, { label, value }] of call.arguments.entries()) {
    if (descendants(value).some((node) => node.type === 'path')) continue;
    const key = label ? keys.find((candidate) => argumentName(candidate) === label.name)! : keys[position];
    const string = value.type === 'literal' && typeof value.value === 'string' ? value.value : undefined;
    examples.set(key, { text: rule.slice(value.start, value.end), string });
  }
  const fixture = (fixtures as Record<string, Fixture>)[on];
  const bareCall = rule.slice(call.start, call.keys[0] ? call.keys[0].start - 1 : call.end);
  const result = isEditor ? undefined : typeOn(fixture, fixture.context as ContextName, bareCall);
  return { ...definition, isEditor, result, examples };
}

export const FUNCTIONS: KnownFunction[] = builtInFunctions()
  .map(study)
  .sort((left, right) => (left.name < right.name ? -1 : 1));

const RECORD_KEYS =
  `["string"] ["int"] ["double"] ["whole"] ["bool"] ["bytes"] ["list"] ["map"] ["empty"] ["missing"]
  ["map"]["a"] ["map"]["a"]["c"] ["map"]["b"] ["list"][0] ["list"][2]`.split(/\s+/);

export interface KnownPath {
  text: string;
  type: string;
}

const knownPaths = new Map<string, KnownPath[]>();

export function pathsOf(fixture: Fixture, context: ContextName): KnownPath[] {
  const key = `${fixture.name} ${context}`;
  if (!knownPaths.has(key)) {
    const texts = reachablePaths(context).flatMap((path) => {
      if (/^(span|log)\.attributes$/.test(path)) {
        const keyed = RECORD_KEYS.map((keys) => path + keys);
        return [path, ...keyed, ...keyed];
      }
      return /(attributes|cache)$/.test(path) ? [path, `${path}["route"]`] : [path];
    });
    knownPaths.set(
      key,
      texts.map((text) => ({ text, type: typeOn(fixture, context, text) })),
    );
  }
  return knownPaths.get(key)!;
}
