import { compileEditor } from '../compiler/calls.ts';
import type { ContextName, Frame } from '../runtime/frame.ts';
import type { Call } from '../syntax/tree.ts';
import { anyOf } from './conditions.ts';
import { reporterFor } from './evaluation.ts';
import { type CompileOptions, compilerFor, parseRules } from './load.ts';
import { type Apply, traversal } from './traversal.ts';

export interface StatementOptions extends CompileOptions {
  /** The statements run only where one of these holds. */
  conditions?: readonly string[];
  /** Called each time that a statement is about to be tried, for tools that explain what rules do. */
  beforeStatement?(rule: string): void;
}

export interface Statements {
  readonly context: ContextName;
  /**
   * Changes the records in place, and pushes new metrics on the array. A shared resource or scope is never
   * changed: records are pointed at a copy. Each item starts with an empty cache, unless one is passed.
   */
  readonly apply: Apply;
}

/** Throws an OttlLoadError for the first rule that is wrong. */
export function compileStatements(statements: readonly string[], options: StatementOptions = {}): Statements {
  const rules = parseRules('statement', statements);
  const guards = parseRules('condition', options.conditions ?? []);
  const compiler = compilerFor([...rules, ...guards], options);
  const { beforeStatement } = options;
  const report = reporterFor(options);
  const steps = rules.map(({ text, nodes: [editor, where], attempt }) =>
    attempt(() => ({
      text,
      edit: compileEditor(compiler, editor as Call),
      applies: where && compiler.condition(where),
    })),
  );
  const guard = guards.length > 0 ? anyOf(guards, compiler, report) : undefined;

  function run(frame: Frame): void {
    if (guard && !guard(frame)) return;
    for (const { text, edit, applies } of steps) {
      beforeStatement?.(text);
      try {
        if (applies === undefined || applies(frame)) edit(frame);
      } catch (error) {
        report(text, error);
      }
    }
  }
  return { context: compiler.context, apply: traversal(compiler.context, run, statements.join('; ')) };
}
