import { suggest } from '../../diagnostics/suggest.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { FunctionDefinition, Getter } from '../runtime/definition.ts';
import type { ContextName } from '../runtime/frame.ts';
import { Fault, type Place } from '../syntax/fault.ts';
import type { Expression } from '../syntax/tree.ts';

/** The functions that rules may call. */
export interface Library {
  /** Limits it to the functions of one processor. */
  processor: 'filter' | 'transform' | undefined;
  find(name: string): FunctionDefinition | undefined;
  /** Loads every group, so it is for error messages only. */
  all(): FunctionDefinition[];
}

/** What is in force at one point of a rule. Its methods let the parts of the compiler call each other. */
export interface Compiler {
  context: ContextName;
  /** True when the context was inferred: then every path must start with the name of one. */
  needsPrefix: boolean;
  library: Library;
  /** The parameters of the enclosing lambdas. The index is the slot, and the last of a name wins. */
  locals: readonly string[];
  value(node: Expression): Getter;
  condition(node: Expression): Getter<boolean>;
}

/** Does load-time work, and blames a place in the rule if it throws. */
export function blaming<Result>(place: Place, work: () => Result, subject?: string): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw new Fault(place, subject ? `${subject}: ${messageOf(error)}` : messageOf(error), undefined, {
      cause: error,
    });
  }
}

export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const match = suggest(word, candidates);
  return match && `Did you mean ${match}?`;
}

export function lookUp<Entry>(table: Record<string, Entry>, name: string): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
