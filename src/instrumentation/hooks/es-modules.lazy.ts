import { createRequire, register, registerHooks, type LoadHookSync, type ResolveHookSync } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);

interface SyncHooks {
  applyOptions(options: { include: string[] }): void;
  resolveSync: ResolveHookSync;
  loadSync: LoadHookSync;
}

/**
 * Has import-in-the-middle wrap these specifiers, on this thread. Hooks that are added during a resolution
 * miss it, so the caller passes that one through the hook returned.
 */
export function wrapSynchronously(include: string[]): ResolveHookSync {
  const file = require.resolve('import-in-the-middle/create-hook.mjs');
  const { createHook } = require(file) as { createHook(meta: { url: string }): SyncHooks };
  const hooks = createHook({ url: new URL('hook.mjs', pathToFileURL(file)).href });
  hooks.applyOptions({ include });
  registerHooks({ load: hooks.loadSync });
  return hooks.resolveSync;
}

/** The same on the loader thread, which older Node needs. */
export function wrapOnLoaderThread(include: string[]): void {
  register(pathToFileURL(require.resolve('import-in-the-middle/hook.mjs')), { data: { include } });
}

export function onWrappedModule(
  names: string[],
  hook: (exports: unknown, name: string, directory?: string) => unknown,
): void {
  const { Hook } = require('import-in-the-middle') as typeof import('import-in-the-middle');
  new Hook(names, { internals: true }, hook as never);
}
