import type { Instrumentation, InstrumentationModuleDefinition } from '@opentelemetry/instrumentation';
import { createRequire } from 'node:module';
import type { InstrumentationName } from '../catalogue.ts';

const require = createRequire(import.meta.url);

export type UpstreamInstrumentation = Instrumentation & {
  getModuleDefinitions?(): InstrumentationModuleDefinition[];
};

/** The build makes one file of each package in the catalogue, so this works only in the built package. */
export function constructUpstream(name: InstrumentationName, config: object): UpstreamInstrumentation {
  const exported = require(`./instrumentation-${name}.cjs`) as {
    default: new (config: object) => UpstreamInstrumentation;
  };
  return new exported.default(config);
}
