import type { ProcessorDefinition } from '../processor.ts';

/** By type. Each entry is a loader, so that a processor that is not used costs nothing. */
export const PROCESSORS: ReadonlyMap<string, () => ProcessorDefinition> = new Map<
  string,
  () => ProcessorDefinition
>([]);
