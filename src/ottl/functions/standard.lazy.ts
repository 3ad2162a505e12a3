import type { FunctionDefinition } from '../runtime/definition.ts';
import { collectionConverters } from './converters/collections.ts';
import { lambdaConverters } from './converters/lambdas.ts';
import { letterCaseConverters } from './converters/letter-case.ts';
import { parsingConverters } from './converters/parsers.ts';
import { parseSeverity } from './converters/severity.ts';
import { sort } from './converters/sort.ts';
import { stringConverters } from './converters/strings.ts';
import { typeConverters } from './converters/types.ts';
import { clear } from './editors/clear.ts';
import { flatten } from './editors/flatten.ts';
import { keyEditors } from './editors/keys.ts';
import { listEditors } from './editors/lists.ts';
import { mapEditors } from './editors/maps.ts';
import { globEditors } from './editors/replace-matches.ts';
import { patternEditors } from './editors/replace-patterns.ts';

/** The editors and most converters. */
export const standardFunctions: readonly FunctionDefinition[] = [
  clear,
  flatten,
  ...keyEditors,
  ...listEditors,
  ...mapEditors,
  ...globEditors,
  ...patternEditors,
  parseSeverity,
  sort,
  ...collectionConverters,
  ...lambdaConverters,
  ...letterCaseConverters,
  ...parsingConverters,
  ...stringConverters,
  ...typeConverters,
];
