import Module from 'node:module';

export type AfterLoad = (exports: unknown) => unknown;
type Load = (this: NodeJS.Module, filename: string) => unknown;

/**
 * Lets `watch` pick the CommonJS files whose exports it wants once they have run. `load` runs once for each
 * file, for `require` and `import` alike. It is a getter so that other files run with no frame of ours on
 * the stack, and a crash in them prints exactly as without us.
 */
export function watchCommonJs(watch: (filename: string) => AfterLoad | undefined): void {
  const prototype = Module.prototype as unknown as { load: Load };
  const earlier = Object.getOwnPropertyDescriptor(prototype, 'load')!;
  let assigned = earlier.value as Load | undefined;
  Object.defineProperty(prototype, 'load', {
    configurable: true,
    enumerable: earlier.enumerable,
    get(this: NodeJS.Module): Load {
      const load = assigned ?? (earlier.get!.call(this) as Load);
      const afterLoad = typeof this.id === 'string' ? watch(this.id) : undefined;
      if (!afterLoad) return load;
      return function (filename) {
        const result = load.call(this, filename);
        const patched = afterLoad(this.exports);
        if (patched !== this.exports) this.exports = patched;
        return result;
      };
    },
    set(this: object, value: Load): void {
      if (this === prototype) assigned = value;
      else
        Object.defineProperty(this, 'load', { value, writable: true, configurable: true, enumerable: true });
    },
  });
}
