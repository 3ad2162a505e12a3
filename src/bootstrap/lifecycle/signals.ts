import { fstatSync } from 'node:fs';
import { patchMethod, type Method } from './patch.ts';

const SIGNALS_BY_NUMBER: Record<number, NodeJS.Signals> = { 1: 'SIGHUP', 2: 'SIGINT', 15: 'SIGTERM' };
const SIGNALS = Object.values(SIGNALS_BY_NUMBER);

/** The kernel spares process 1 of a container every signal that it has no handler for. */
export const IS_PROCESS_ONE: boolean = process.pid === 1;

export interface SignalHooks {
  /** A signal is about to end the process. `die` lets it. */
  onFatalSignal(die: () => void): void;
  /** The app is ending itself with `process.kill`, which does not return. */
  onSelfKill(): void;
}

const emitter: NodeJS.EventEmitter = process;
const noListener = (): void => {};

/**
 * Catches the signals that would end the process, without being one of their listeners: apps and signal-exit
 * count those to decide who ends it. Node starts to catch a signal on the `newListener` event and hands it to
 * the `process.emit` of that moment; it stops on a `removeListener` event that leaves no listener.
 */
export function watchSignals({ onFatalSignal, onSelfKill }: SignalHooks): () => void {
  let watching = true;
  let releasing = false;

  function receive(signal: NodeJS.Signals, ...details: unknown[]): void {
    if (emitter.listenerCount(signal) > 0) emitter.emit(signal, ...details);
    else onFatalSignal(() => uncaught(signal, () => kill.call(process, process.pid, sendable(signal))));
  }

  function catchSignal(signal: NodeJS.Signals): void {
    const methods = process as unknown as { emit: Method };
    const { emit } = methods;
    methods.emit = receive as Method;
    try {
      emit.call(process, 'newListener', signal, noListener);
    } finally {
      methods.emit = emit;
    }
  }

  function release(signal: NodeJS.Signals): void {
    releasing = true;
    emitter.emit('removeListener', signal, noListener);
    releasing = false;
  }

  /** Gives the signal its default effect while `send` runs. Process 1 lives through that. */
  function uncaught(signal: NodeJS.Signals, send: () => unknown): unknown {
    leaveRawMode();
    emitter.removeAllListeners(signal);
    release(signal);
    try {
      return send();
    } finally {
      if (watching) catchSignal(signal);
    }
  }

  function onRemoveListener(event: unknown): void {
    const signal = SIGNALS.find((name) => name === event);
    if (signal && !releasing && emitter.listenerCount(signal) === 0) catchSignal(signal);
  }

  const { kill } = process;
  // A handler that removes itself and sends the signal again expects to die within that call.
  const unpatch = patchMethod(process, 'kill', (send, [pid, given]) => {
    const signal =
      typeof given === 'number' ? SIGNALS_BY_NUMBER[given] : ((given || 'SIGTERM') as NodeJS.Signals);
    const hitsUs = !IS_PROCESS_ONE && (Math.abs(Number(pid)) === process.pid || pid === 0);
    if (!hitsUs || !signal || !SIGNALS.includes(signal) || emitter.listenerCount(signal) > 0) return send();
    onSelfKill();
    return uncaught(signal, send);
  });
  emitter.on('removeListener', onRemoveListener);
  for (const signal of SIGNALS) catchSignal(signal);

  return () => {
    watching = false;
    unpatch();
    emitter.off('removeListener', onRemoveListener);
    for (const signal of SIGNALS) release(signal);
  };
}

/** Node's own handler does this on the way out, and a signal that has been caught once no longer reaches it. */
function leaveRawMode(): void {
  try {
    // Opening `process.stdin` on a pipe would leave it non-blocking for whoever reads it next.
    if (fstatSync(0).isCharacterDevice() && process.stdin.isRaw) process.stdin.setRawMode(false);
  } catch {
    // The terminal is gone, as after SIGHUP.
  }
}

/** Windows raises SIGHUP when the console closes, but cannot send it. */
function sendable(signal: NodeJS.Signals): NodeJS.Signals {
  return process.platform === 'win32' && signal === 'SIGHUP' ? 'SIGTERM' : signal;
}
