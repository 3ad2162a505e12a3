import type { FunctionDefinition } from '../runtime/definition.ts';

/** XML, grok, URLs, user agents, and the processors' own functions. */
export const specialisedFunctions: readonly FunctionDefinition[] = [];
