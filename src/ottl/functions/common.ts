import type { FunctionDefinition } from '../runtime/definition.ts';
import { affixConverters } from './converters/affixes.ts';
import { durationConverters } from './converters/durations.ts';
import { inspectionConverters } from './converters/inspection.ts';
import { isMatch } from './is-match.ts';
import { set } from './set.ts';

/** Loaded with the engine: the few small functions that drop rules use most. */
export const commonFunctions: readonly FunctionDefinition[] = [
  isMatch,
  set,
  ...affixConverters,
  ...durationConverters,
  ...inspectionConverters,
];
