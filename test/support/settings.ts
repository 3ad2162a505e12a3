import { Findings } from '../../src/config/pipeline-file/findings.ts';
import { parseSettings } from '../../src/config/pipeline-file/parse.ts';
import type { Setting } from '../../src/config/pipeline-file/setting.ts';

/** Runs a component's reader on its own block, given as YAML text or as an object. */
export function readSettings<Result>(
  block: string | object,
  read: (settings: Setting) => Result,
  env: Record<string, string> = {},
) {
  const findings = new Findings('test.yaml');
  const settings = parseSettings(typeof block === 'string' ? block : JSON.stringify(block), env, findings);
  const result = settings && read(settings);
  settings?.reportUnknownKeys();
  return { result: result as Result, errors: findings.errors(), notices: findings.notices() };
}
