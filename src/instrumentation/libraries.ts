import { createRequire } from 'node:module';
import path from 'node:path';
import type { PinoOptions } from '../pino/instrument.lazy.ts';
import { CATALOGUE, OLDEST_OWN_PINO, type InstrumentationName } from './catalogue.ts';
import type { AfterLoad } from './hooks/commonjs.ts';
import { versionAt, moduleNameOf, packageOfFile } from './hooks/package-path.ts';
import { offerToUpstream } from './hooks/upstream-hook.ts';
import type { Selection } from './selection.ts';
import type { Registry } from './upstream/registry.ts';

const require = createRequire(import.meta.url);

/** The Fastify one is a plugin, which otherwise waits for the app to register it. */
const DEFAULTS: Partial<Record<InstrumentationName, object>> = {
  fastify: { registerOnInitialization: true },
};

export interface LibraryOptions {
  readonly enabled: Selection['enabled'];
  readonly registry: Registry;
  /** Absent when upstream's pino instrumentation is wanted. */
  readonly pino: PinoOptions | undefined;
  readonly sendsLogs: boolean;
}

/** Instruments the app's installed libraries, each when its first file has loaded. */
export class Libraries {
  readonly #options: LibraryOptions;
  readonly #byModule = new Map<string, InstrumentationName>();
  /** A Lambda function's own file. */
  readonly handlerFiles: string[] = [];

  constructor(options: LibraryOptions) {
    this.#options = options;
    for (const name of options.enabled.keys())
      for (const module of CATALOGUE[name]) this.#byModule.set(module, name);
  }

  has(module: string): boolean {
    return this.#byModule.has(module);
  }

  watch(filename: string): AfterLoad | undefined {
    if (this.handlerFiles.includes(filename)) return (exports) => this.patch(exports, filename);
    const owner = packageOfFile(filename);
    if (!owner || !this.#byModule.has(owner.name)) return undefined;
    return (exports) => this.patch(exports, moduleNameOf(filename, owner), owner.directory);
  }

  /** `name` is the package's, or one of its files', or an absolute path. Returns the exports to use. */
  patch(exports: unknown, name: string, directory?: string): unknown {
    const { enabled, registry, pino, sendsLogs } = this.#options;
    const owner = directory === undefined ? undefined : packageOfFile(directory + path.sep);
    const instrumentation = owner && this.#byModule.get(owner.name);
    const patched = registry.safely(name, () => {
      if (instrumentation === 'pino') {
        if (name !== 'pino') return exports;
        if (pino && versionAt(directory!)[0]! >= OLDEST_OWN_PINO) {
          const { instrumentPino } =
            require('../pino/instrument.lazy.ts') as typeof import('../pino/instrument.lazy.ts');
          return instrumentPino(exports, { ...pino, sendLogs: sendsLogs, ...enabled.get('pino') });
        }
      }
      if (instrumentation)
        registry.load(instrumentation, { ...DEFAULTS[instrumentation], ...enabled.get(instrumentation) });
      return offerToUpstream(exports, name, directory);
    });
    return patched ?? exports;
  }
}
