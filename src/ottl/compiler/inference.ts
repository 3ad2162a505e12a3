import { CONTEXTS, NO_PROFILES, PROFILE_CONTEXTS } from '../contexts/table.ts';
import { CONTEXT_NAMES, type ContextName } from '../runtime/frame.ts';
import { Fault } from '../syntax/fault.ts';
import { childrenOf, type Expression, type Name } from '../syntax/tree.ts';
import type { Library } from './compiler.ts';
import { worksIn } from './resolve-function.ts';

/** What a rule mentions that bears on its context. */
export interface Clues {
  prefixes: Name[];
  functions: string[];
  symbols: string[];
}

export function gatherClues(node: Expression, clues: Clues, locals: string[] = []): Clues {
  if (node.type === 'path' && node.segments.length > 1 && !locals.includes(node.segments[0].name)) {
    clues.prefixes.push(node.segments[0]);
  }
  if (node.type === 'call') clues.functions.push(node.callee.name);
  if (node.type === 'symbol') clues.symbols.push(node.name);
  const inScope = node.type === 'lambda' ? [...locals, ...node.parameters.map(({ name }) => name)] : locals;
  for (const child of childrenOf(node)) gatherClues(child, clues, inScope);
  return clues;
}

/** Throws for a path of a context that is not among the candidates. */
export function checkPrefixes({ prefixes }: Clues, candidates: readonly ContextName[]): void {
  for (const prefix of prefixes) {
    const name = prefix.name as ContextName;
    if (PROFILE_CONTEXTS.includes(name)) throw new Fault(prefix, NO_PROFILES);
    if (CONTEXT_NAMES.includes(name) && !candidates.includes(name)) {
      throw new Fault(
        prefix,
        `there is no ${name} context here`,
        `A path starts with one of ${candidates.join(', ')}.`,
      );
    }
  }
}

/**
 * The outermost context that reaches every path and has every function and enum. Failing that, the one
 * that the paths ask for, so that compiling names what is missing. Undefined if no path names a context.
 */
export function chooseContext(
  all: Clues[],
  candidates: readonly ContextName[],
  library: Library,
): ContextName | undefined {
  const prefixes = new Set(all.flatMap((clues) => clues.prefixes.map(({ name }) => name)));
  const innermost = candidates.findLast((context) => prefixes.has(context));
  if (!innermost) return undefined;
  // The Collector infers nothing from this older name for the scope, and then looks no further in.
  if (innermost === 'resource' && prefixes.has('instrumentation_scope')) return innermost;
  const symbols = all.flatMap((clues) => clues.symbols);
  const enums = symbols.filter((name) =>
    CONTEXT_NAMES.some((other) => Object.hasOwn(CONTEXTS[other].enums, name)),
  );
  const definitions = [
    ...all.flatMap((clues) => clues.functions),
    ...symbols.filter((name) => !enums.includes(name)),
  ]
    .map((name) => library.find(name))
    .filter((definition) => definition !== undefined);
  const fits = (context: ContextName): boolean =>
    Object.hasOwn(CONTEXTS[context].roots, innermost) &&
    enums.every((name) => Object.hasOwn(CONTEXTS[context].enums, name)) &&
    definitions.every((definition) => worksIn(definition, context));
  return candidates.find(fits) ?? innermost;
}
