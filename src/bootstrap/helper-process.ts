import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Programs whose job is to start the app. They get NODE_OPTIONS too, and pass it on. */
const LAUNCHER =
  /[\\/](?:\.?bin[\\/](?:npm|npx|pnpm|pnpx|yarn|corepack|tsx|nodemon|org-otel)(?:-cli)?(?:\.[cm]?js)?|(?:corepack|pnpm)[\\/]dist[\\/]\w+\.[cm]?js|tsx[\\/]dist[\\/]cli\.[cm]js|\.yarn[\\/]releases[\\/][^\\/]+)$/;

/** Whether this is no part of the app: a package manager, pino's transport thread or Node's loader thread. */
export function isHelperProcess(): boolean {
  // A worker's `chdir` is a marked stub. Asking `worker_threads` would load streams into every process.
  if (!('disabled' in process.chdir)) return LAUNCHER.test(process.argv[1] ?? '');
  const { parentPort, workerData, isInternalThread } =
    require('node:worker_threads') as typeof import('node:worker_threads');
  const data = workerData as { dataBuf?: unknown; stateBuf?: unknown } | null | undefined;
  return (
    isInternalThread ||
    !parentPort ||
    (data?.dataBuf instanceof SharedArrayBuffer && data.stateBuf instanceof SharedArrayBuffer)
  );
}
