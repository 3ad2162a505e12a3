import Module from 'node:module';

export type AfterLoad = (exports: unknown) => unknown;
type Loadable = NodeJS.Module & Record<'load' | '_compile', (...args: unknown[]) => unknown>;

/**
 * Lets `watch` pick the CommonJS files whose exports it wants once they have run, for `require` and `import`
 * alike. It hears of a file when Node sets the new module's `id`, and wraps methods of that module alone. So
 * other files run with no frame of ours on the stack, and a crash in them prints exactly as without us.
 */
export function watchCommonJs(watch: (filename: string) => AfterLoad | undefined): void {
  Object.defineProperty(Module.prototype, 'id', {
    configurable: true,
    set(this: Loadable, id: unknown): void {
      Object.defineProperty(this, 'id', { value: id, writable: true, enumerable: true, configurable: true });
      const afterLoad = typeof id === 'string' ? watch(id) : undefined;
      if (afterLoad) patchOnceRun(this, afterLoad);
    },
  });
}

/**
 * Older Node takes the exports that `import` will see before `load` returns, so they are replaced as soon as
 * `_compile` has run the file. `load` covers the files that do not pass through it.
 */
function patchOnceRun(module: Loadable, afterLoad: AfterLoad): void {
  let isPatched = false;
  for (const method of ['_compile', 'load'] as const) {
    const run = (...args: unknown[]): unknown => {
      const result: unknown = Reflect.apply(
        (Object.getPrototypeOf(module) as Loadable)[method],
        module,
        args,
      );
      if (isPatched) return result;
      isPatched = true;
      const patched = afterLoad(module.exports);
      if (patched !== module.exports) module.exports = patched;
      return result;
    };
    Object.defineProperty(module, method, { value: run, writable: true, configurable: true });
  }
}
