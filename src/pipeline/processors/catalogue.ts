import type { ProcessorDefinition } from '../processor.ts';
import { configureBatch } from './batch.ts';
import { configureFilter } from './filter/index.ts';
import { configureMemoryLimiter } from './memory-limiter.ts';
import { configureTransform } from './transform.ts';

type Loader = () => ProcessorDefinition;

/** By type. Each entry is a loader, so that a large processor costs nothing unless it is used. */
export const PROCESSORS: ReadonlyMap<string, Loader> = new Map<string, Loader>([
  ['batch', () => configureBatch],
  ['filter', () => configureFilter],
  ['memory_limiter', () => configureMemoryLimiter],
  ['transform', () => configureTransform],
]);
