import { createRequire } from 'node:module';
import { messageOf } from '../../diagnostics/printable.ts';
import { readEnvironment, type Environment } from '../environment.ts';
import { readConfig } from '../index.ts';
import type { EffectiveConfig } from './effective-config.ts';

export type { EffectiveConfig } from './effective-config.ts';

const require = createRequire(import.meta.url);

/** The environment's configuration, or that of `OTEL_CONFIG_FILE` with our own variables beside it. */
export function readEffectiveConfig(env: Environment = readEnvironment()): EffectiveConfig {
  const path = env.OTEL_CONFIG_FILE?.trim();
  if (!path) return { ...readConfig(env), errors: [] };
  try {
    return (require('./file.lazy.ts') as typeof import('./file.lazy.ts')).readConfigFile(path, env);
  } catch (error) {
    // An app that has been bundled may lack upstream's package.
    return {
      ...readConfig(env),
      errors: [`The reader of OTEL_CONFIG_FILE cannot load, so nothing is exported: ${messageOf(error)}`],
    };
  }
}
