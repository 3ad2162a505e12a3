import { createRequire } from 'node:module';
import { environmentBlueprint } from './blueprint.ts';
import type { Pipeline, PipelineOptions } from './contract.ts';
import { readDropRules } from './drop-rules.ts';
import { Engine } from './engine.ts';
import { attachBaggage } from './request.ts';

const require = createRequire(import.meta.url);

/** The pipeline of a process that has a drop rule or a pipeline file. */
export function createRuledPipeline(options: PipelineOptions): Pipeline {
  const rules = readDropRules(options);
  const engine = new Engine(options, rules);
  const file = options.file
    ? (require('./reload.lazy.ts') as typeof import('./reload.lazy.ts')).followFile(
        options.file,
        options,
        (blueprint) => engine.load(blueprint),
      )
    : undefined;
  if (!file) engine.load(environmentBlueprint());

  return {
    errors: [...rules.errors.values(), ...(file?.errors ?? [])],
    spanStarted: (traceId, spanId, parentId) => engine.spanStarted(traceId, spanId, parentId),
    consumeSpan(span, baggage) {
      if (baggage && file) attachBaggage(span, baggage);
      engine.consumeSpan(span);
    },
    consumeLog(log, baggage) {
      if (baggage && file) attachBaggage(log, baggage);
      engine.consumeLog(log);
    },
    consumeMetrics: (metrics) => engine.consumeMetrics(metrics),
    exports: (signal, when) =>
      (file !== undefined && when !== 'now') ||
      engine.isWanted(signal) ||
      // The spans decide which logs go.
      (signal === 'traces' && Boolean(options.dropTraces?.length) && engine.isWanted('logs')),
    drain: () => engine.drain(),
    settle: () => engine.settle(),
    flush: () => engine.flush(),
    shutdown() {
      file?.stop();
      return engine.shutdown();
    },
  };
}
