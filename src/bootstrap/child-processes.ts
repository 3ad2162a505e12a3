import { createRequire, syncBuiltinESMExports } from 'node:module';
import { context, type TextMapPropagator } from '@opentelemetry/api';
import { environmentWithContext, variableName } from '../../propagators/environment.ts';
import { readEnvironment, type Environment } from '../config/environment.ts';

const require = createRequire(import.meta.url);

type Call = (this: unknown, ...parameters: unknown[]) => unknown;
type Rewrite = (parameters: unknown[]) => unknown[];

/** Gives every child process the context that is active when it starts. `inherited` is our own environment at start-up. */
export function instrumentChildProcesses(propagator: TextMapPropagator, inherited: Environment): () => void {
  const childProcess = require('node:child_process') as typeof import('node:child_process');
  const names = propagator.fields().map(variableName);

  /** A context that the app wrote for the child itself stays. */
  function withContext(env: Environment): Environment {
    if (names.some((name) => env[name] !== undefined && env[name] !== inherited[name])) return env;
    return environmentWithContext(env, context.active(), propagator);
  }

  // `spawn`, `exec`, `execFile` and `fork` all end here, with options of Node's own making.
  const rewritePairs: Rewrite = ([options, ...rest]) => {
    const pairs = (options as { envPairs?: unknown } | undefined)?.envPairs;
    if (!Array.isArray(pairs)) return [options, ...rest];
    const nameOf = (pair: string): string => pair.slice(0, pair.indexOf('=', 1));
    const env = Object.fromEntries(
      pairs.map((pair: string) => [nameOf(pair), pair.slice(nameOf(pair).length + 1)]),
    );
    const envPairs = Object.entries(withContext(env)).map(([name, value]) => `${name}=${value}`);
    return [{ ...(options as object), envPairs }, ...rest];
  };

  const rewriteOptions =
    (takesArguments: boolean): Rewrite =>
    (parameters) => {
      const index =
        takesArguments && (Array.isArray(parameters[1]) || (parameters[1] == null && parameters.length > 2))
          ? 2
          : 1;
      const options = parameters[index] as { env?: Environment } | undefined;
      // Node is left to refuse options of the wrong type.
      if (
        options !== undefined &&
        (typeof options !== 'object' || options === null || Array.isArray(options))
      )
        return parameters;
      const env: Record<string, string | undefined> = {};
      const source = options?.env || readEnvironment();
      // Node passes on inherited properties too.
      for (const name in source) env[name] = source[name];
      return Object.assign([...parameters], { [index]: { ...options, env: withContext(env) } });
    };

  const undo = [
    patch(childProcess.ChildProcess.prototype, 'spawn', rewritePairs),
    patch(childProcess, 'spawnSync', rewriteOptions(true)),
    patch(childProcess, 'execFileSync', rewriteOptions(true)),
    patch(childProcess, 'execSync', rewriteOptions(false)),
  ];
  syncBuiltinESMExports();
  return () => {
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  };
}

function patch(target: object, name: string, rewrite: Rewrite): () => void {
  const owner = target as Record<string, Call>;
  const original = owner[name]!;
  const patched: Call = function (...parameters) {
    return original.apply(this, rewrite(parameters));
  };
  owner[name] = patched;
  return () => {
    if (owner[name] === patched) owner[name] = original;
  };
}
