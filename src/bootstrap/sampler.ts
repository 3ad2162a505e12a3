import { createRequire } from 'node:module';
import type { Sampler } from '@opentelemetry/sdk-trace';
import { alwaysOffSampler, alwaysOnSampler } from '../../samplers/fixed.ts';
import { parentBasedSampler, type ObservingSampler } from '../../samplers/parent-based.ts';
import type { Config } from '../config/index.ts';
import type { ParentCase, RootSamplerName } from '../config/variables/interop.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Resource } from '../model/origin.ts';

const require = createRequire(import.meta.url);

export interface Sampling {
  readonly sampler: Sampler;
  /** Present when the sampler learns from ending spans. */
  readonly spanHooks?: Pick<ObservingSampler, 'onEnding'>;
  /** Rules that could not load, ready to print. Nothing is sampled then. */
  readonly errors: string[];
}

export interface SamplingOptions {
  /** A sampler given in code, in place of `OTEL_TRACES_SAMPLER`. */
  custom?: ObservingSampler;
  /** What sampling rules see as `resource`. */
  resource?: Resource;
}

export function createSampler(config: Config, reporter: Reporter, options: SamplingOptions = {}): Sampling {
  const errors: string[] = [];
  const sampler = options.custom ?? configuredSampler(config, reporter, errors, options.resource);
  return {
    sampler,
    errors,
    ...(sampler.onEnding && { spanHooks: { onEnding: sampler.onEnding.bind(sampler) } }),
  };
}

function configuredSampler(
  { values, given }: Config,
  reporter: Reporter,
  errors: string[],
  resource?: Resource,
): ObservingSampler {
  const name = values.OTEL_TRACES_SAMPLER.replace('parentbased_', '') as RootSamplerName;
  const argument = values.OTEL_TRACES_SAMPLER_ARG;
  let root: Sampler;
  if (name === 'always_on') root = alwaysOnSampler();
  else if (name === 'always_off') root = alwaysOffSampler();
  else if (name === 'rules') {
    const lazy = require('./sampling-rules.lazy.ts') as typeof import('./sampling-rules.lazy.ts');
    root = lazy.samplerFromRules(argument, { reporter, errors, resource });
    if (errors.length > 0) return root;
  } else {
    const lazy = require('./named-sampler.lazy.ts') as typeof import('./named-sampler.lazy.ts');
    root = lazy.namedSampler(name, argument, reporter);
  }
  if (name === values.OTEL_TRACES_SAMPLER) {
    for (const unused of [...given].filter((variable) => variable.startsWith('OTEL_NODE_SAMPLER_'))) {
      reporter.report(`${unused} is ignored: it needs OTEL_TRACES_SAMPLER=parentbased_${name}.`);
    }
    return root;
  }

  const choices = { always_on: alwaysOnSampler(), always_off: alwaysOffSampler(), root };
  const choose = (choice: ParentCase | undefined): Sampler | undefined => choice && choices[choice];
  return parentBasedSampler(root, {
    remoteParentSampled: choose(values.OTEL_NODE_SAMPLER_REMOTE_PARENT_SAMPLED),
    remoteParentNotSampled: choose(values.OTEL_NODE_SAMPLER_REMOTE_PARENT_NOT_SAMPLED),
    localParentSampled: choose(values.OTEL_NODE_SAMPLER_LOCAL_PARENT_SAMPLED),
    localParentNotSampled: choose(values.OTEL_NODE_SAMPLER_LOCAL_PARENT_NOT_SAMPLED),
  });
}
