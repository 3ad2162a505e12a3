import { createRequire } from 'node:module';
import type { Pipeline, PipelineOptions } from './contract.ts';
import { createDirectPipeline } from './direct.ts';

export type { Pipeline, PipelineOptions } from './contract.ts';

const require = createRequire(import.meta.url);

export function createPipeline(options: PipelineOptions): Pipeline {
  const { dropSpans, dropLogs, dropTraces, file } = options;
  if (!(dropSpans?.length || dropLogs?.length || dropTraces?.length || file))
    return createDirectPipeline(options);
  return (require('./ruled.lazy.ts') as typeof import('./ruled.lazy.ts')).createRuledPipeline(options);
}
