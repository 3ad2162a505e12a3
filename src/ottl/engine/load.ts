// From the text of a group of rules to a compiler for their context, with errors that name the rule.
import type { Signal } from '../../model/signal.ts';
import { type Compiler, type Library, nearest } from '../compiler/compiler.ts';
import { checkPrefixes, chooseContext, type Clues, gatherClues } from '../compiler/inference.ts';
import { createCompiler } from '../compiler/values.ts';
import { CONTEXTS_OF_SIGNAL, NO_PROFILES, PROFILE_CONTEXTS } from '../contexts/table.ts';
import type { OttlRuntimeError } from '../runtime/errors.ts';
import { CONTEXT_NAMES, type ContextName } from '../runtime/frame.ts';
import { Fault } from '../syntax/fault.ts';
import { OttlLoadError, type RuleKind } from '../syntax/load-error.ts';
import { parseCondition, parseStatement, parseValue } from '../syntax/parser.ts';
import type { Expression } from '../syntax/tree.ts';
import { createLibrary, type UserFunction } from './library.ts';

export type ErrorMode = 'propagate' | 'ignore' | 'silent';

export interface CompileOptions {
  /** Without it the context is inferred, and every path must start with the name of one. */
  context?: ContextName;
  /** Allows only the contexts of one signal. */
  signal?: Signal;
  /** Allows only the functions and contexts that this processor of the Collector has. */
  processor?: 'filter' | 'transform';
  /** `propagate`, the default, throws. The others go on to the next rule, and `ignore` calls `onError`. */
  errorMode?: ErrorMode;
  onError?(error: OttlRuntimeError): void;
  /** For these rules only. They take the place of any others of the same name. */
  functions?: readonly UserFunction[];
}

export interface ParsedRule {
  text: string;
  /** A statement's editor, and then its condition if it has one. Otherwise the whole rule. */
  nodes: [Expression, ...Expression[]];
  /** Does work on this rule, and turns a Fault into an OttlLoadError. */
  attempt<Result>(work: () => Result): Result;
}

function parse(kind: RuleKind, text: string): ParsedRule['nodes'] {
  if (kind !== 'statement') return [kind === 'condition' ? parseCondition(text) : parseValue(text)];
  const { editor, where } = parseStatement(text);
  return where ? [editor, where] : [editor];
}

export function parseRules(kind: RuleKind, texts: readonly string[]): ParsedRule[] {
  if (!Array.isArray(texts) || texts.some((text) => typeof text !== 'string')) {
    throw new TypeError(
      kind === 'expression' ? 'An expression is a string' : `The ${kind}s must be an array of strings`,
    );
  }
  return texts.map((text: string, index) => {
    const attempt = <Result>(work: () => Result): Result => {
      try {
        return work();
      } catch (error) {
        throw error instanceof Fault ? new OttlLoadError(text, kind, index, error) : error;
      }
    };
    return { text, nodes: attempt(() => parse(kind, text)), attempt };
  });
}

export function compilerFor(rules: ParsedRule[], options: CompileOptions): Compiler {
  const { context, signal, processor } = options;
  if (signal !== undefined && !Object.hasOwn(CONTEXTS_OF_SIGNAL, signal)) {
    const problem = String(signal) === 'profiles' ? NO_PROFILES : 'the signal is traces, logs or metrics';
    throw new TypeError(`OTTL: ${problem}`);
  }
  const library = createLibrary(processor, options.functions);
  const candidates = (signal ? CONTEXTS_OF_SIGNAL[signal] : CONTEXT_NAMES).filter(
    (name) => name !== 'exemplar' || processor !== 'filter',
  );
  if (context === undefined) return createCompiler(infer(rules, candidates, library), true, library);
  if (candidates.includes(context)) return createCompiler(context, false, library);
  if (PROFILE_CONTEXTS.includes(context)) return refuse(rules, NO_PROFILES);
  const advice = nearest(String(context), candidates) ?? `Use one of ${candidates.join(', ')}.`;
  return refuse(rules, `there is no ${context} context here`, advice);
}

function infer(rules: ParsedRule[], candidates: ContextName[], library: Library): ContextName {
  const all = rules.map(({ nodes, attempt }) => {
    const clues: Clues = { prefixes: [], functions: [], symbols: [] };
    for (const node of nodes) gatherClues(node, clues);
    attempt(() => checkPrefixes(clues, candidates));
    return clues;
  });
  const advice = `Start each path with one of ${candidates.join(', ')}, or name the context.`;
  return chooseContext(all, candidates, library) ?? refuse(rules, 'the context cannot be inferred', advice);
}

/** Blames the first rule for what is wrong with the group. */
function refuse([first]: ParsedRule[], reason: string, suggestion?: string): never {
  if (!first) throw new TypeError(`OTTL: ${reason}`);
  return first.attempt(() => {
    throw new Fault(first.nodes[0], reason, suggestion);
  });
}

/** The context in which the Collector would run these rules together. */
export function inferContext(
  { statements = [], conditions = [] }: { statements?: readonly string[]; conditions?: readonly string[] },
  options: CompileOptions = {},
): ContextName {
  const rules = [...parseRules('statement', statements), ...parseRules('condition', conditions)];
  return compilerFor(rules, options).context;
}
