import type { FunctionDefinition } from '../runtime/definition.ts';
import { isMatch } from './is-match.ts';
import { set } from './set.ts';

/** Loaded with the engine: the few small functions that drop rules use most. */
export const commonFunctions: readonly FunctionDefinition[] = [isMatch, set];
