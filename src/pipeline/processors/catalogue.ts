import { createRequire } from 'node:module';
import type { ProcessorDefinition } from '../processor.ts';
import { configureBatch } from './batch.ts';
import { configureFilter } from './filter/index.ts';
import { configureMemoryLimiter } from './memory-limiter.ts';
import { configureTransform } from './transform.ts';

const require = createRequire(import.meta.url);

type Loader = () => ProcessorDefinition;

/** By type. Each entry is a loader, so that a large processor costs nothing unless it is used. */
export const PROCESSORS: ReadonlyMap<string, Loader> = new Map<string, Loader>([
  ['batch', () => configureBatch],
  ['filter', () => configureFilter],
  ['memory_limiter', () => configureMemoryLimiter],
  ['transform', () => configureTransform],
  ['attributes', () => require('./attributes/index.lazy.ts').configure],
  ['resource', () => require('./attributes/resource.lazy.ts').configure],
  ['redaction', () => require('./redaction/index.lazy.ts').configure],
  ['probabilistic_sampler', () => require('./probabilistic-sampler/index.lazy.ts').configure],
  ['tail_sampling', () => require('./tail-sampling/index.lazy.ts').configure],
]);
