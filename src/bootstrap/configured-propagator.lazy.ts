import { createRequire } from 'node:module';
import { propagation, ROOT_CONTEXT, trace, type TextMapPropagator } from '@opentelemetry/api';
import { baggagePicker, baggageSpanProcessor } from '../../propagators/baggage-keys.ts';
import { baggagePropagator } from '../../propagators/baggage.ts';
import { combinePropagators } from '../../propagators/combine.ts';
import { contextFromEnvironment } from '../../propagators/environment.ts';
import { hostCheck, type HostCheck } from '../../propagators/hosts.ts';
import { jaegerPropagator } from '../../propagators/jaeger.ts';
import { traceContextPropagator } from '../../propagators/trace-context.ts';
import type { Config } from '../config/index.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { instrumentChildProcesses } from './child-processes.ts';
import type { Propagation } from './propagation.ts';

const require = createRequire(import.meta.url);

const upstream = (): typeof import('./upstream-propagators.lazy.ts') =>
  require('./upstream-propagators.lazy.ts');

const FORMATS = {
  tracecontext: traceContextPropagator,
  baggage: baggagePropagator,
  b3: () => upstream().b3Propagator(),
  b3multi: () => upstream().b3Propagator({ multi: true }),
  jaeger: jaegerPropagator,
  xray: () => upstream().xrayPropagator(),
  none: () => combinePropagators([]),
} satisfies Record<string, () => TextMapPropagator>;

export function configuredPropagation(
  config: Config,
  reporter: Reporter,
  custom?: TextMapPropagator,
): Propagation {
  const {
    OTEL_PROPAGATORS: names,
    OTEL_NODE_ENV_CARRIER: carrier,
    OTEL_NODE_BAGGAGE_KEYS: keys,
  } = config.values;
  const unlimited = combinePropagators(custom ? [custom] : names.map((name) => FORMATS[name]()));
  const [reads, writes] = ['read', 'write'].map((way) => carrier === way || carrier === 'both');
  return {
    propagator: limitToHosts(unlimited, config, reporter),
    baseContext: reads ? contextFromEnvironment(config.env, unlimited) : ROOT_CONTEXT,
    ...(writes && { instrumentChildProcesses: () => instrumentChildProcesses(unlimited, config.env) }),
    ...(keys && baggageHooks(keys)),
  };
}

function baggageHooks(keys: readonly string[]): Pick<Propagation, 'spanHooks' | 'logHook'> {
  const pick = baggagePicker(keys);
  return {
    spanHooks: { onStart: baggageSpanProcessor(keys).onStart },
    logHook({ attributes }, context) {
      for (const [key, value] of pick(context)) if (!attributes.has(key)) attributes.set(key, value);
    },
  };
}

/** Hides the baggage or the span from the formats, and so works for any of them, whatever its headers are. */
function limitToHosts(
  propagator: TextMapPropagator,
  { values }: Config,
  reporter: Reporter,
): TextMapPropagator {
  const isAllowedBy = (name: 'OTEL_NODE_TRACE_HOSTS' | 'OTEL_NODE_BAGGAGE_HOSTS'): HostCheck | undefined =>
    values[name] &&
    hostCheck(
      values[name].filter((host) => {
        // A bad entry is left out and the list stays in force: a typo must not open it to everyone.
        try {
          hostCheck([host]);
          return host.toLowerCase() !== 'none';
        } catch (error) {
          reporter.report(`${name}: ${messageOf(error)}. It is left out.`);
          return false;
        }
      }),
    );
  const getsTrace = isAllowedBy('OTEL_NODE_TRACE_HOSTS');
  const getsBaggage = isAllowedBy('OTEL_NODE_BAGGAGE_HOSTS') ?? getsTrace;
  if (!getsBaggage) return propagator;
  return {
    ...propagator,
    inject(context, carrier, setter) {
      let visible = getsBaggage(context) ? context : propagation.deleteBaggage(context);
      if (getsTrace && !getsTrace(context)) visible = trace.deleteSpan(visible);
      propagator.inject(visible, carrier, setter);
    },
  };
}
