const BATCH_DELAY_MS = '100';

/**
 * Aims every Node.js process of the app at our receiver. A setting is cancelled by making it empty, not by
 * removing it, since `--env-file` and dotenv fill in the variables that are missing.
 */
export function appEnvironment(env: NodeJS.ProcessEnv, url: string, preload: string): NodeJS.ProcessEnv {
  const result: NodeJS.ProcessEnv = {
    ...env,
    NODE_OPTIONS: `--require "${preload.replace(/["\\]/g, '\\$&')}" ${env.NODE_OPTIONS ?? ''}`.trimEnd(),
    OTEL_SDK_DISABLED: 'false',
    OTEL_TRACES_EXPORTER: 'otlp',
    OTEL_LOGS_EXPORTER: env.OTEL_LOGS_EXPORTER?.trim().toLowerCase() === 'none' ? 'none' : 'otlp',
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_BSP_SCHEDULE_DELAY: BATCH_DELAY_MS,
    OTEL_BLRP_SCHEDULE_DELAY: BATCH_DELAY_MS,
    // What a spool holds is meant for the real backend, and what we show is not.
    OTEL_NODE_SPOOL_DIR: '',
  };
  for (const signal of ['', 'traces', 'logs', 'metrics']) {
    const prefix = `OTEL_EXPORTER_OTLP_${signal && `${signal.toUpperCase()}_`}`;
    result[`${prefix}ENDPOINT`] = signal ? `${url}/v1/${signal}` : url;
    result[`${prefix}PROTOCOL`] = 'http/json';
    for (const name of ['HEADERS', 'COMPRESSION', 'CERTIFICATE', 'CLIENT_CERTIFICATE', 'CLIENT_KEY']) {
      result[prefix + name] = '';
    }
  }
  return result;
}

/** Settings that `dev` leaves alone although they can keep telemetry from it. */
export function caveats(env: NodeJS.ProcessEnv): string[] {
  return ['OTEL_NODE_PIPELINE_FILE', 'OTEL_CONFIG_FILE']
    .filter((name) => env[name])
    .map((name) => `${name} is set: what that file sends to exporters of its own goes there, not here.`);
}
