import type { FunctionDefinition } from '../runtime/definition.ts';
import { format } from './converters/format.ts';
import { timeConverters } from './converters/times.ts';

/** What needs time zones and layouts. */
export const calendarFunctions: readonly FunctionDefinition[] = [format, ...timeConverters];
