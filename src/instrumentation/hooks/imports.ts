import Module, { createRequire, type ResolveHookSync } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Builtins } from './builtins.ts';
import { resolveFrom } from './package-path.ts';
import type { Rivals } from './rivals.ts';
import { supportsSyncHooks } from './sync-support.ts';

const require = createRequire(import.meta.url);
const esModules = (): typeof import('./es-modules.lazy.ts') =>
  require('./es-modules.lazy.ts') as typeof import('./es-modules.lazy.ts');

export interface ImportWatch {
  readonly builtins: Builtins;
  readonly rivals: Rivals;
  /** ES modules that we patch: package names, or absolute paths. */
  readonly patched: readonly string[];
  /** Modules that the user's own instrumentations hook through import-in-the-middle themselves. */
  readonly foreign: readonly string[];
  onImported(exports: unknown, name: string, directory?: string): unknown;
  /** Runs what may fail without letting the failure reach the app. */
  safely(step: () => void): void;
}

/** Sees builtins being asked for, and brings in import-in-the-middle only when an ES module needs it. */
export function watchImports({ builtins, rivals, patched, foreign, onImported, safely }: ImportWatch): void {
  const names = [...patched, ...foreign];
  const include = names.map((name) => (path.isAbsolute(name) ? pathToFileURL(name).href : name));
  const listen = (): void => esModules().onWrappedModule([...patched], onImported);

  if (!supportsSyncHooks()) {
    builtins.start(false);
    // The loader thread costs tens of milliseconds, so only for an app that has such a library.
    const app = path.dirname(path.resolve(process.argv[1] ?? 'app.js'));
    if (
      foreign.length === 0 &&
      !patched.some((name) => resolveFrom(app, name) ?? resolveFrom(process.cwd(), name))
    )
      return;
    listen();
    return esModules().wrapOnLoaderThread(include);
  }

  const triggers = new Set([...names, ...include, ...names.map((name) => `node:${name}`)]);
  let wrap: ResolveHookSync | undefined;
  builtins.start(true);
  Module.registerHooks({
    resolve(specifier, context, next) {
      builtins.notice(specifier);
      if (triggers.has(specifier) && [...context.conditions].includes('import')) {
        triggers.clear();
        safely(() => {
          listen();
          wrap = esModules().wrapSynchronously(include);
        });
      }
      const resolved = wrap ? wrap(specifier, context, next) : next(specifier, context);
      if (specifier.startsWith('@opentelemetry/') && resolved.url.startsWith('file:'))
        rivals.notice(fileURLToPath(resolved.url));
      return resolved;
    },
  });
}
