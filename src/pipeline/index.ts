import type { Pipeline, PipelineOptions } from './contract.ts';
import { createDirectPipeline } from './direct.ts';

export type { Pipeline, PipelineOptions } from './contract.ts';

export function createPipeline(options: PipelineOptions): Pipeline {
  return createDirectPipeline(options);
}
