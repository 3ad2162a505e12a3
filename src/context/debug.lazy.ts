import { createHook, executionAsyncResource } from 'node:async_hooks';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const FRAMES_SHOWN = 10;
const OWN_FOLDER = path.dirname(fileURLToPath(import.meta.url));

export interface LeakTracer {
  captureStack(): string;
  describeCarrier(): { type: string; stack: string } | undefined;
  stop(): void;
}

/** The app's own frames: Node's and ours say nothing of where a leak began. */
function captureStack(): string {
  const holder: { stack?: string } = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 40;
  Error.captureStackTrace(holder);
  Error.stackTraceLimit = limit;
  const frames = String(holder.stack).split('\n').slice(1);
  const own = frames.filter(
    (frame) => !/[( ]node:|<anonymous>\)$|@opentelemetry.api/.test(frame) && !frame.includes(OWN_FOLDER),
  );
  return (own.length > 0 ? own : frames).slice(0, FRAMES_SHOWN).join('\n');
}

/** Remembers where each async resource that carries a span was created. */
export function traceLeaks(carriesSpan: () => boolean): LeakTracer {
  const origins = new WeakMap<object, { type: string; stack: string }>();
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      try {
        if (carriesSpan()) origins.set(resource, { type, stack: captureStack() });
      } catch {
        // A throw from a hook ends the process, and the app's Error.prepareStackTrace runs in here.
      }
    },
  }).enable();
  return {
    captureStack,
    describeCarrier: () => origins.get(executionAsyncResource()),
    stop: () => void hook.disable(),
  };
}
