import type { Config } from '../config/index.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { INSTRUMENTATION_NAMES, OFF_BY_DEFAULT, packageOf, type InstrumentationName } from './catalogue.ts';

/** An instrumentation's own options, as its package documents them. */
export type InstrumentationConfig = { readonly enabled?: boolean } & Readonly<Record<string, unknown>>;

/** By short name (`http`) or package name. */
export type InstrumentationOptions = {
  readonly [
    Name in InstrumentationName | `@opentelemetry/instrumentation-${InstrumentationName}` | '@fastify/otel'
  ]?: InstrumentationConfig;
};

export interface Selection {
  readonly enabled: Map<InstrumentationName, InstrumentationConfig>;
  readonly warnings: string[];
}

/** As upstream: `enabled` in code wins, then the disabled list, then the enabled list. */
export function selectInstrumentations({ values }: Config, options: InstrumentationOptions = {}): Selection {
  const warnings: string[] = [];
  const resolve = (given: string, place: string): InstrumentationName | undefined => {
    const name = INSTRUMENTATION_NAMES.find(
      (known) => known === given.toLowerCase() || packageOf(known) === given,
    );
    if (!name)
      warnings.push(
        `${place}: there is no instrumentation "${given}".${didYouMean(given, INSTRUMENTATION_NAMES)}`,
      );
    return name;
  };
  const only = values.OTEL_NODE_ENABLED_INSTRUMENTATIONS?.map((name) =>
    resolve(name, 'OTEL_NODE_ENABLED_INSTRUMENTATIONS'),
  );
  const never = values.OTEL_NODE_DISABLED_INSTRUMENTATIONS.map((name) =>
    resolve(name, 'OTEL_NODE_DISABLED_INSTRUMENTATIONS'),
  );
  const configs = new Map(
    Object.entries(options).map(([name, config]) => [resolve(name, 'instrumentationOptions'), config]),
  );

  const enabled = new Map<InstrumentationName, InstrumentationConfig>();
  for (const name of INSTRUMENTATION_NAMES) {
    const config = configs.get(name) ?? {};
    const byDefault = !never.includes(name) && (only ? only.includes(name) : !OFF_BY_DEFAULT.includes(name));
    if (config.enabled ?? byDefault) enabled.set(name, config);
  }
  return { enabled, warnings };
}
