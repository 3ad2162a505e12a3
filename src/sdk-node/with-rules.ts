import { createDelivery } from '../bootstrap/delivery.ts';
import { diagnosticsFor, reportProblems } from '../bootstrap/problems.ts';
import { createPropagator } from '../bootstrap/propagator.ts';
import { awaitingResource } from '../bootstrap/resource-gate.ts';
import { combineRules, type Rules } from '../bootstrap/rules-in-code.ts';
import { createSampler } from '../bootstrap/sampler.ts';
import { runningSdk } from '../bootstrap/shared-state.ts';
import { isSdkDisabled } from '../config/environment.ts';
import { readConfig, type Config } from '../config/index.ts';
import { createGuards } from '../context/guards.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Resource } from '../model/origin.ts';
import { createPipeline } from '../pipeline/index.ts';
import { detectResource } from '../resource/index.ts';
import { checkOptions, type NodeSdkOptions, type RuledOptions } from './options.ts';
import { logRecordProcessor, spanProcessor } from './processors.ts';
import { RuledReaders } from './readers.ts';
import { LearnedResource } from './resource.ts';
import { run } from './run.ts';

const NO_CONFIG_FILE = 'OTEL_CONFIG_FILE is ignored, since NodeSDK does not read it. The preload does.';

/**
 * Wraps all the options of a `NodeSDK`: `new NodeSDK(withRules({ … }))`. Its processors, exporters and readers
 * then get only what has passed the rules. A signal that is left out goes where the environment says, after them.
 */
export function withRules<Options extends NodeSdkOptions & Record<string, unknown> = Record<never, never>>(
  options: Options = {} as Options,
  rules: Rules = {},
): Omit<Options, 'traceExporter' | keyof RuledOptions> & RuledOptions {
  checkOptions(options);
  if (runningSdk() && Object.values(rules).some(Boolean))
    throw new Error(
      'Telemetry has started already, and exports without the rules given to withRules(). Drop the preload or start().',
    );
  runningSdk()?.warn(
    'started-twice',
    'withRules() was called, but telemetry has started already, so this NodeSDK gets nothing. Use one of the preload, start() and withRules().',
  );
  const { traceExporter: _behindTheRules, ...others } = options;
  // NodeSDK then starts nothing.
  if (isSdkDisabled()) return others as never;
  return { ...others, ...ruledOptions(options, rules) } as never;
}

function ruledOptions(options: NodeSdkOptions, rules: Rules): RuledOptions {
  const config = withoutReplacedExporters(readConfig(), options);
  const { values } = config;
  const combined = combineRules(values, rules);
  const diagnostics = diagnosticsFor(config);
  const { reporter } = diagnostics;
  const resource = new LearnedResource(statedResource(config, options, reporter));
  const readers = new RuledReaders(options.metricReaders, config);
  const delivery = createDelivery({
    config,
    options: {
      spanProcessors: options.spanProcessors,
      spanExporters: options.traceExporter && [options.traceExporter],
      logRecordProcessors: options.logRecordProcessors,
    },
    diagnostics,
    // Readers need their answer at once, so only spans and logs wait for the resource, below.
    resource: { current: resource.current, pending: undefined },
    collectMetrics: () => readers.flush(),
    makePipeline: (made) => createPipeline(readers.adjustPipeline({ ...made, ...combined })),
  });
  const sampling = createSampler(config, reporter, { custom: options.sampler, resource: resource.current });
  const carrying = createPropagator(config, reporter, options.textMapPropagator ?? undefined);
  const errors = [...delivery.pipeline.errors, ...sampling.errors];
  const warnings = [...config.warnings, ...(values.OTEL_CONFIG_FILE ? [NO_CONFIG_FILE] : [])];
  reportProblems(config, { errors, warnings }, reporter);

  const guards = createGuards(config, reporter, carrying.baseContext);
  const pipeline = awaitingResource(delivery.pipeline, resource);
  readers.connect(delivery.pipeline, resource);
  const parts = {
    pipeline,
    resource,
    guards,
    ...run({ config, diagnostics, delivery, pipeline, resource, readers, guards, carrying }),
  };
  const hooks = [carrying.spanHooks, sampling.spanHooks, ...(options.spanProcessors ?? [])];
  return {
    contextManager: guards.manager,
    textMapPropagator: options.textMapPropagator === null ? null : carrying.propagator,
    sampler: sampling.sampler,
    spanProcessors: [
      spanProcessor(
        parts,
        hooks.filter((hook) => hook !== undefined),
      ),
    ],
    logRecordProcessors: pipeline.exports('logs') ? [logRecordProcessor(parts, carrying.logHook)] : [],
    metricReaders: readers.readers,
  };
}

/** As in `NodeSDK`, a signal that is set up in code has no exporter from the environment. */
function withoutReplacedExporters(config: Config, options: NodeSdkOptions): Config {
  const { traces, logs, metrics } = config.exporters;
  const exporters = {
    traces: options.spanProcessors || options.traceExporter ? [] : traces,
    logs: options.logRecordProcessors ? [] : logs,
    metrics: options.metricReaders ? [] : metrics,
  };
  return { ...config, exporters };
}

/** Detecting is left to `NodeSDK`. */
function statedResource(
  config: Config,
  { serviceName, resource }: NodeSdkOptions,
  reporter: Reporter,
): Resource {
  const values = { ...config.values, OTEL_NODE_RESOURCE_DETECTORS: ['env' as const] };
  const resourceAttributes = resource?.asyncAttributesPending ? undefined : resource?.attributes;
  return detectResource({ ...config, values }, { serviceName, resourceAttributes }, reporter).current;
}
