import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import type { Entry } from '../entries/entry.ts';
import { compile, type Evaluate } from './compiler.ts';
import { asBoolean, asText } from './operations.ts';
import { parseExpression } from './parser.ts';
import { ExpressionError } from './tokens.ts';

export type Condition = (entry: Entry) => boolean;
/** Keys, each with its text or the way to compute it. */
export type Templates = [key: string, value: string | ((entry: Entry) => string)][];

const OPENING = 'EXPR(';

/** Reports a mistake at the setting that `source` is part of. */
export function readExpression(setting: Setting, source: string, env: Environment): Evaluate | undefined {
  try {
    return compile(parseExpression(source), env);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return setting.fail(
      `at character ${error.offset + 1} of the expression: ${error.message.replace(/(?<![.?])$/, '.')}`,
    );
  }
}

export function readCondition(setting: Setting, env: Environment): Condition | undefined {
  const source = setting.string();
  const evaluate = source ? readExpression(setting, source, env) : undefined;
  return evaluate && ((entry) => asBoolean(evaluate(entry) ?? false));
}

/** An `EXPR(` reaches to the last `)` before the next one. Without a `)` it is plain text. */
function readTemplate(setting: Setting, env: Environment): Templates[number][1] {
  const [first = '', ...pieces] = (setting.string() ?? '').split(OPENING);
  if (pieces.length === 0) return first;
  const parts = pieces.map((piece) => {
    const end = piece.lastIndexOf(')');
    if (end < 0) return () => OPENING + piece;
    const evaluate = readExpression(setting, piece.slice(0, end), env);
    const rest = piece.slice(end + 1);
    return (entry: Entry) => asText(evaluate!(entry)) + rest;
  });
  return (entry) => parts.reduce((text, part) => text + part(entry), first);
}

/** A map of strings in which `EXPR(…)` may stand anywhere. */
export function readTemplates(setting: Setting, env: Environment): Templates {
  return setting.entries().map(([key, value]) => [key, readTemplate(value, env)]);
}

export function applyTemplates(templates: Templates, entry: Entry, target: Entry['attributes']): void {
  for (const [key, value] of templates) target.set(key, typeof value === 'string' ? value : value(entry));
}
