import { createRequire } from 'node:module';
import { ROOT_CONTEXT, type TextMapPropagator } from '@opentelemetry/api';
import { baggagePropagator } from '../../propagators/baggage.ts';
import { combinePropagators } from '../../propagators/combine.ts';
import { traceContextPropagator } from '../../propagators/trace-context.ts';
import type { Config } from '../config/index.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { Propagation } from './propagation.ts';

const require = createRequire(import.meta.url);

const BEYOND_DEFAULTS = [
  'OTEL_PROPAGATORS',
  'OTEL_NODE_TRACE_HOSTS',
  'OTEL_NODE_BAGGAGE_HOSTS',
  'OTEL_NODE_BAGGAGE_KEYS',
  'OTEL_NODE_ENV_CARRIER',
] as const;

/** `custom` is a propagator given in code, in place of `OTEL_PROPAGATORS`. The allow-lists apply to it too. */
export function createPropagator(
  config: Config,
  reporter: Reporter,
  custom?: TextMapPropagator,
): Propagation {
  if (
    custom ||
    config.env.TRACEPARENT ||
    config.env.BAGGAGE ||
    BEYOND_DEFAULTS.some((name) => config.given.has(name))
  ) {
    const lazy =
      require('./configured-propagator.lazy.ts') as typeof import('./configured-propagator.lazy.ts');
    return lazy.configuredPropagation(config, reporter, custom);
  }
  return {
    propagator: combinePropagators([traceContextPropagator(), baggagePropagator()]),
    baseContext: ROOT_CONTEXT,
  };
}
