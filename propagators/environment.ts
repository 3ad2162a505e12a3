import {
  context as contextApi,
  propagation,
  ROOT_CONTEXT,
  type Context,
  type TextMapGetter,
  type TextMapPropagator,
  type TextMapSetter,
} from '@opentelemetry/api';

type Environment = Record<string, string | undefined>;

const getter: TextMapGetter<Readonly<Environment>> = {
  keys: (env) => Object.keys(env).map((name) => name.toLowerCase().replaceAll('_', '-')),
  get: (env, key) => env[variableName(key)] || undefined,
};

const setter: TextMapSetter<Environment> = {
  set: (env, key, value) => void (env[variableName(key)] = value),
};

/** The context that a parent process left in `TRACEPARENT`, `TRACESTATE` and `BAGGAGE`. */
export function contextFromEnvironment(
  env: Readonly<Environment>,
  propagator: TextMapPropagator = propagation,
): Context {
  return propagator.extract(ROOT_CONTEXT, env, getter);
}

/** A copy of `env` for a child process, with `context` in place of any that `env` held. */
export function environmentWithContext(
  env: Readonly<Environment>,
  context: Context = contextApi.active(),
  propagator: TextMapPropagator = propagation,
): Environment {
  const copy = { ...env };
  for (const field of propagator.fields()) delete copy[variableName(field)];
  propagator.inject(context, copy, setter);
  return copy;
}

/** `x-b3-traceid` becomes `X_B3_TRACEID`. */
export function variableName(header: string): string {
  return header
    .replace(/[^A-Za-z0-9]/g, '_')
    .replace(/^\d/, '_$&')
    .toUpperCase();
}
