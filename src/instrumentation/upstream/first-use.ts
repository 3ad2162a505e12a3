import { channel, subscribe, unsubscribe } from 'node:diagnostics_channel';

type Methods = Record<string, (...args: unknown[]) => unknown>;

/**
 * Puts off an instrumentation of a builtin until one of these methods is called, since most apps load more
 * builtins than they use. `patch` gets a stand-in that holds the originals, and patches that.
 */
export function patchOnFirstCall(holder: object, names: string[], patch: (standIn: object) => void): void {
  const methods = holder as Methods;
  const standIn: Methods = Object.fromEntries(names.map((name) => [name, methods[name]!]));
  let isPatched = false;
  for (const name of names) {
    const forward = function (this: unknown, ...args: unknown[]): unknown {
      if (!isPatched) {
        isPatched = true;
        patch(standIn);
      }
      return Reflect.apply(standIn[name]!, this, args);
    };
    // Its name, its length, and what `util.promisify` looks for.
    const { prototype: _, ...properties } = Object.getOwnPropertyDescriptors(
      standIn[name]!,
    ) as PropertyDescriptorMap;
    delete properties.arguments;
    delete properties.caller;
    methods[name] = Object.defineProperties(forward, properties);
  }
}

/** The same for one that listens on a diagnostics channel. `load` subscribes it, and returns its listener. */
export function subscribeOnFirstMessage(
  name: string,
  load: () => ((message: unknown) => void) | undefined,
): void {
  let isLoaded = false;
  const first = (message: unknown): void => {
    if (isLoaded) return;
    isLoaded = true;
    const listener = load();
    if (!lateSubscriberHears()) listener?.(message);
    // Not during the message: older Node would skip the next subscriber.
    queueMicrotask(() => unsubscribe(name, first));
  };
  subscribe(name, first);
}

/** Whether one who subscribes during a message gets that message, which differs between releases of Node. */
function lateSubscriberHears(): boolean {
  const trial = channel(Symbol('trial'));
  let hears = false;
  trial.subscribe(() => trial.subscribe(() => void (hears = true)));
  trial.publish(undefined);
  return hears;
}
