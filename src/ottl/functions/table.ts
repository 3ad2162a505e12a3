import { createRequire } from 'node:module';
import type { FunctionDefinition } from '../runtime/definition.ts';
import { commonFunctions } from './common.ts';

const require = createRequire(import.meta.url);

/** Searched in order, so a group loads only for a name that the earlier ones lack. */
const GROUPS: (() => readonly FunctionDefinition[])[] = [
  () => commonFunctions,
  () => (require('./standard.lazy.ts') as typeof import('./standard.lazy.ts')).standardFunctions,
  () => (require('./calendar.lazy.ts') as typeof import('./calendar.lazy.ts')).calendarFunctions,
  () => (require('./specialised.lazy.ts') as typeof import('./specialised.lazy.ts')).specialisedFunctions,
  () => (require('./binary.lazy.ts') as typeof import('./binary.lazy.ts')).binaryFunctions,
];

export function findBuiltIn(name: string): FunctionDefinition | undefined {
  for (const load of GROUPS) {
    const definition = load().find((candidate) => candidate.name === name);
    if (definition) return definition;
  }
  return undefined;
}

export function builtInFunctions(): FunctionDefinition[] {
  return GROUPS.flatMap((load) => load());
}
