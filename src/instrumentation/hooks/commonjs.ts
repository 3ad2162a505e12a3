import Module from 'node:module';

export type AfterLoad = (exports: unknown) => unknown;
type Loadable = NodeJS.Module & { load(filename: string): unknown };

/**
 * Lets `watch` pick the CommonJS files whose exports it wants once they have run, for `require` and `import`
 * alike. It hears of a file when Node sets the new module's `id`, and wraps `load` on that module alone. So
 * other files run with no frame of ours on the stack, and a crash in them prints exactly as without us.
 */
export function watchCommonJs(watch: (filename: string) => AfterLoad | undefined): void {
  const prototype = Module.prototype as Loadable;
  Object.defineProperty(prototype, 'id', {
    configurable: true,
    set(this: Loadable, id: unknown): void {
      Object.defineProperty(this, 'id', { value: id, writable: true, enumerable: true, configurable: true });
      const afterLoad = typeof id === 'string' ? watch(id) : undefined;
      if (!afterLoad) return;
      const load = (filename: string): unknown => {
        const result = prototype.load.call(this, filename);
        const patched = afterLoad(this.exports);
        if (patched !== this.exports) this.exports = patched;
        return result;
      };
      Object.defineProperty(this, 'load', { value: load, writable: true, configurable: true });
    },
  });
}
