import type { FunctionDefinition } from '../runtime/definition.ts';

/** The editors and most converters. */
export const standardFunctions: readonly FunctionDefinition[] = [];
