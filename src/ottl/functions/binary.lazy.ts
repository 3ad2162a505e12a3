import type { FunctionDefinition } from '../runtime/definition.ts';
import { encodingConverters } from './converters/encodings.ts';
import { hashConverters } from './converters/hashes.ts';
import { networkConverters } from './converters/networks.ts';

/** Hashes, encodings and network addresses. This group loads `node:crypto`. */
export const binaryFunctions: readonly FunctionDefinition[] = [
  ...encodingConverters,
  ...hashConverters,
  ...networkConverters,
];
