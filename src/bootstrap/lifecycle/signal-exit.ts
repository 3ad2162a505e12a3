interface SharedEmitter {
  on?(event: string, listener: () => void): unknown;
}

/** What all copies of the signal-exit package share, in its versions 4 and 3, and the name of their last event. */
function sharedEmitters(): [SharedEmitter | undefined, string][] {
  return [
    [Reflect.get(globalThis, Symbol.for('signal-exit emitter')), 'afterExit'],
    [Reflect.get(process, '__signal_exit_emitter__'), 'afterexit'],
  ];
}

export function isSignalExitLoaded(): boolean {
  return sharedEmitters().some(([emitter]) => emitter !== undefined);
}

/** Its callbacks run after every `exit` listener, and may record telemetry too. */
export function afterSignalExit(listener: () => void): void {
  for (const [emitter, lastEvent] of sharedEmitters()) emitter?.on?.(lastEvent, listener);
}
