// OTTL in the pipeline file: compiled at load, with each error at its place in the file.
import type { Setting } from '../config/pipeline-file/setting.ts';
import {
  compileConditions,
  OttlLoadError,
  type CompileOptions,
  type Conditions,
  type ErrorMode,
} from '../ottl/index.ts';
import type { StepContext } from './processor.ts';

export function readErrorMode(setting: Setting): ErrorMode | undefined {
  return setting.oneOf(['propagate', 'ignore', 'silent'], { ignoreCase: true });
}

/** The rules of a list. Unlike other lists of strings, one string is not cut at its commas. */
export function readRules(list: Setting): Setting[] {
  return (list.kind === 'scalar' ? [list] : list.list()).filter((rule) => {
    if (rule.kind !== 'map') return rule.required().string() !== undefined;
    rule.acceptAnyKey();
    return rule.fail(
      'YAML reads this rule as a map, because it has ": " in it. Put the whole rule in single quotes.',
    );
  });
}

/** Runs `compile`, and reports its load error at `rule`. */
export function compiled<Result>(rule: Setting, compile: (text: string) => Result): Result | undefined {
  try {
    return compile(rule.string() ?? '');
  } catch (error) {
    if (!(error instanceof OttlLoadError)) throw error;
    return rule.fail(error.message);
  }
}

export function warningOn(context: StepContext): Pick<CompileOptions, 'onError'> {
  return { onError: (error) => context.warn(error.message) };
}

/** Checks a list of conditions now. The result compiles them, ORed, for one pipeline. */
export function readConditions(list: Setting, options: CompileOptions): (context: StepContext) => Conditions {
  const texts = readRules(list)
    .filter((rule) => compiled(rule, (text) => compileConditions([text], options)))
    .map((rule) => rule.string()!);
  return (context) => compileConditions(texts, { ...options, ...warningOn(context) });
}
