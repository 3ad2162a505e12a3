import type { Stats } from './stats.ts';

export interface RunningSdk {
  flush(): Promise<void>;
  shutdown(): Promise<void>;
  stats(): Stats;
  warn(key: string, message: string): void;
}

// On the global object, so that a second copy of this package, or one inside the app's bundle, finds it.
const KEY = Symbol.for('@org/otel.running');

export function runningSdk(): RunningSdk | undefined {
  return (globalThis as Record<symbol, RunningSdk | undefined>)[KEY];
}

export function setRunningSdk(sdk: RunningSdk | undefined): void {
  Object.defineProperty(globalThis, KEY, { value: sdk, configurable: true });
}
