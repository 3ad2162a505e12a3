export type Method = (this: unknown, ...parameters: unknown[]) => unknown;

/**
 * Wraps a method of `process`, and gives the way to undo that. Once someone else has wrapped it in turn, ours
 * stays in their chain and only passes calls on.
 */
export function patchProcess(
  name: 'emit' | 'kill' | 'reallyExit',
  around: (callOriginal: () => unknown, parameters: unknown[]) => unknown,
): () => void {
  const methods = process as unknown as Record<string, Method | undefined>;
  const original = methods[name];
  if (!original) return () => {};
  let active = true;
  const wrapper: Method = function (...parameters) {
    const callOriginal = original.bind(this, ...parameters);
    return active ? around(callOriginal, parameters) : callOriginal();
  };
  const enumerable = Object.prototype.propertyIsEnumerable.call(process, name);
  Object.defineProperty(process, name, { value: wrapper, enumerable, writable: true, configurable: true });
  return () => {
    active = false;
    if (methods[name] === wrapper) methods[name] = original;
  };
}
