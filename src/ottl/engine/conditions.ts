import type { DataPoint, Exemplar } from '../../model/metric.ts';
import type { Origin } from '../../model/origin.ts';
import type { SpanEvent } from '../../model/span.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Evaluate } from '../runtime/definition.ts';
import type { ContextName, Frame } from '../runtime/frame.ts';
import type { OttlValue } from '../runtime/values.ts';
import { createFrame, type Report, reporterFor } from './evaluation.ts';
import { type CompileOptions, compilerFor, type ParsedRule, parseRules } from './load.ts';

/** `item` is the event or the data point, in the contexts that have one. */
type OnRecord<Result> = (record: Origin, item?: SpanEvent | DataPoint, exemplar?: Exemplar) => Result;

export interface Conditions {
  readonly context: ContextName;
  /** Whether any of the conditions holds. */
  readonly matches: OnRecord<boolean>;
}

export interface ValueExpression {
  readonly context: ContextName;
  /** The result may be a part of the record, and is not a copy. Nil if an error was ignored. */
  readonly evaluate: OnRecord<OttlValue>;
}

function onRecord<Result>(context: ContextName, evaluate: Evaluate<Result>): OnRecord<Result> {
  if (context !== 'spanevent' && context !== 'datapoint' && context !== 'exemplar') {
    return (record) => evaluate(createFrame(record));
  }
  return (record, item, exemplar) => {
    const frame = createFrame(record);
    if (context === 'spanevent') frame.event = item as SpanEvent;
    else frame.point = item as DataPoint;
    frame.exemplar = exemplar;
    return evaluate(frame);
  };
}

export function anyOf(rules: ParsedRule[], compiler: Compiler, report: Report): Evaluate<boolean> {
  const tests = rules.map(({ text, nodes, attempt }) => {
    const test = attempt(() => compiler.condition(nodes[0]));
    return (frame: Frame): boolean => {
      try {
        return test(frame);
      } catch (error) {
        report(text, error);
        return false;
      }
    };
  });
  if (tests.length === 1) return tests[0]!;
  return (frame) => {
    for (const test of tests) if (test(frame)) return true;
    return false;
  };
}

/** Throws an OttlLoadError for the first rule that is wrong. */
export function compileConditions(conditions: readonly string[], options: CompileOptions = {}): Conditions {
  const rules = parseRules('condition', conditions);
  const compiler = compilerFor(rules, options);
  const { context } = compiler;
  return { context, matches: onRecord(context, anyOf(rules, compiler, reporterFor(options))) };
}

export function compileExpression(expression: string, options: CompileOptions = {}): ValueExpression {
  const rules = parseRules('expression', [expression]);
  const compiler = compilerFor(rules, options);
  const { context } = compiler;
  const value = rules[0]!.attempt(() => compiler.value(rules[0]!.nodes[0]));
  const report = reporterFor(options);
  const evaluate = onRecord(context, (frame) => {
    try {
      return value(frame);
    } catch (error) {
      report(expression, error);
      return null;
    }
  });
  return { context, evaluate };
}
