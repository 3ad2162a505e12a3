import type { Instrumentation } from '@opentelemetry/instrumentation';
import { createRequire } from 'node:module';
import type { Config } from '../config/index.ts';
import type { Guards } from '../context/guards.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import type { PinoOptions } from '../pino/instrument.lazy.ts';
import { ES_MODULE_LIBRARIES, packageOf } from './catalogue.ts';
import { Builtins } from './hooks/builtins.ts';
import { watchCommonJs } from './hooks/commonjs.ts';
import { watchImports } from './hooks/imports.ts';
import { Libraries } from './libraries.ts';
import { instrumentNodeCore } from './node-core.ts';
import { Rivals } from './hooks/rivals.ts';
import type { Selection } from './selection.ts';
import type { UpstreamInstrumentation } from './upstream/load.ts';
import { Registry, type Providers } from './upstream/registry.ts';

const require = createRequire(import.meta.url);
const RUNTIME_METRICS_DELAY_MS = 1000;

export interface InstrumentOptions {
  readonly config: Config;
  readonly selection: Selection;
  readonly extra: readonly Instrumentation[];
  readonly providers: Providers;
  readonly guards: Guards;
  readonly reporter: Reporter;
  readonly pino: PinoOptions;
  /** True when it is we who load upstream's SDK. */
  readonly expectsUpstreamSdk: boolean;
  readonly sendsLogs: boolean;
  readonly sendsMetrics: boolean;
}

/** Installs the module hooks. Returns what must be called before metrics are collected. */
export function instrument(options: InstrumentOptions): () => void {
  const { config, extra, guards, sendsLogs } = options;
  const registry = new Registry(options.providers, options.reporter);
  // The user's own copy of an instrumentation replaces ours, or its spans would be doubled.
  const enabled = new Map(
    [...options.selection.enabled].filter(
      ([name]) => !extra.some((own) => own.instrumentationName === packageOf(name)),
    ),
  );
  const pino = config.values.OTEL_NODE_USE_UPSTREAM.includes('pino') ? undefined : options.pino;
  const libraries = new Libraries({ enabled, registry, pino, sendsLogs });
  const builtins = new Builtins();

  if (enabled.has('aws-lambda') && config.env.LAMBDA_TASK_ROOT) {
    libraries.handlerFiles.push(...modulesOf(registry.load('aws-lambda', enabled.get('aws-lambda')!)));
  }
  for (const own of extra) {
    registry.safely(own.instrumentationName, () => registry.connect(own).getConfig().enabled || own.enable());
  }
  instrumentNodeCore({ config, enabled, builtins, registry, guards });
  patchAlreadyLoaded(libraries);
  const rivals = new Rivals(options.reporter, options.expectsUpstreamSdk);
  watchCommonJs((filename) => {
    rivals.notice(filename);
    return libraries.watch(filename);
  });
  watchImports({
    builtins,
    rivals,
    patched: [...ES_MODULE_LIBRARIES.filter((name) => libraries.has(name)), ...libraries.handlerFiles],
    foreign: extra.flatMap(modulesOf),
    onImported: (exports, name, directory) => libraries.patch(exports, name, directory),
    safely: (step) => registry.safely('ES modules', step),
  });

  const startRuntimeMetrics = (): void => {
    for (const name of ['runtime-node', 'host-metrics'] as const)
      if (enabled.has(name)) registry.load(name, enabled.get(name)!);
  };
  // They describe a running app, so they need not delay its start. Recording crashes is wanted from the first line.
  if (enabled.get('runtime-node')?.captureUncaughtException) startRuntimeMetrics();
  else if (options.sendsMetrics) setTimeout(startRuntimeMetrics, RUNTIME_METRICS_DELAY_MS).unref();
  return startRuntimeMetrics;
}

function modulesOf(instrumentation: UpstreamInstrumentation | undefined): string[] {
  return instrumentation?.getModuleDefinitions?.().map(({ name }) => name) ?? [];
}

/** For `start()` after the app's imports. Whatever the app has taken from them by then stays unpatched. */
function patchAlreadyLoaded(libraries: Libraries): void {
  for (const [filename, module] of Object.entries(require.cache)) {
    const afterLoad = module?.loaded ? libraries.watch(filename) : undefined;
    if (afterLoad) module!.exports = afterLoad(module!.exports);
  }
}
