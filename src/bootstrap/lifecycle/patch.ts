export type Method = (this: unknown, ...parameters: unknown[]) => unknown;

/**
 * Wraps a method, and gives the way to undo that. Once someone else has wrapped it in turn, ours stays in their
 * chain and only passes calls on.
 */
export function patchMethod(
  owner: object,
  name: string,
  around: (callOriginal: () => unknown, parameters: unknown[], self: unknown) => unknown,
): () => void {
  const methods = owner as Record<string, Method | undefined>;
  const original = methods[name];
  if (!original) return () => {};
  let active = true;
  const wrapper: Method = function (...parameters) {
    const callOriginal = original.bind(this, ...parameters);
    return active ? around(callOriginal, parameters, this) : callOriginal();
  };
  const enumerable = Object.prototype.propertyIsEnumerable.call(owner, name);
  Object.defineProperty(owner, name, { value: wrapper, enumerable, writable: true, configurable: true });
  return () => {
    active = false;
    if (methods[name] === wrapper) methods[name] = original;
  };
}
