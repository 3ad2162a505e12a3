import { createRequire, syncBuiltinESMExports } from 'node:module';

const require = createRequire(import.meta.url);

/** Patches each builtin in place, the first time that anything asks for it. */
export class Builtins {
  readonly #waiting = new Map<string, ((exports: never) => void)[]>();

  onLoad<Exports>(name: string, patch: (exports: Exports) => void): void {
    this.#waiting.set(name, [...(this.#waiting.get(name) ?? []), patch]);
  }

  notice(specifier: string): void {
    const name = specifier.startsWith('node:') ? specifier.slice(5) : specifier;
    const patches = this.#waiting.get(name);
    if (!patches) return;
    this.#waiting.delete(name);
    for (const patch of patches) patch(require(`node:${name}`) as never);
    syncBuiltinESMExports();
  }

  /** Without a resolve hook an `import` cannot be seen, so all are patched now. */
  start(hasResolveHook: boolean): void {
    const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList;
    for (const name of this.#waiting.keys()) {
      if (!hasResolveHook || !loaded || loaded.includes(`NativeModule ${name}`)) this.notice(name);
    }
    if (!hasResolveHook) return;
    const original = process.getBuiltinModule;
    const getBuiltinModule = (id: string): never => {
      if (typeof id === 'string') this.notice(id);
      return original(id) as never;
    };
    process.getBuiltinModule = getBuiltinModule;
  }
}
