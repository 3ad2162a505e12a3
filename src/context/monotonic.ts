// Taken at load, so that an app's fake timers do not reach us.
export const monotonicNow: () => number = performance.now.bind(performance);
