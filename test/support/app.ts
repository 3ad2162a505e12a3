import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');
export const cli = path.join(root, 'dist/cli.cjs');
export const PRELOAD = ['--require', '@org/otel/register'];
/** `npm run test:node` sets it, to run the apps on another release. */
export const appNode = process.env.APP_NODE ?? process.execPath;

/** A folder, removed after the test, in which `@org/otel` and our development dependencies resolve. */
export function makeProject(files: Record<string, string | Uint8Array> = {}) {
  const base = realpathSync(mkdtempSync(path.join(tmpdir(), 'org-otel-')));
  onTestFinished(() => rmSync(base, { recursive: true, force: true, maxRetries: 3 }));
  const folder = path.join(base, 'app');
  mkdirSync(path.join(folder, 'node_modules/@org'), { recursive: true });
  symlinkSync(path.join(root, 'node_modules'), path.join(base, 'node_modules'), 'junction');
  symlinkSync(root, path.join(folder, 'node_modules/@org/otel'), 'junction');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export interface AppOptions {
  /** The app's text, written to `entry`. */
  source?: string;
  entry?: string;
  files?: Record<string, string | Uint8Array>;
  /** An existing project, in place of `source` and `files`. */
  folder?: string;
  env?: Record<string, string | undefined>;
  /** Before the entry; the preload by default. */
  nodeArgs?: string[];
  args?: string[];
  node?: string;
}

/** The tester's own settings never reach an app. */
export function cleanEnv(env: AppOptions['env'] = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(OTEL_|NODE_OPTIONS|NODE_PATH|FORCE_COLOR|NO_COLOR|TRACEPARENT|TRACESTATE|BAGGAGE|VITEST)/.test(
        name,
      ),
  );
  return { ...Object.fromEntries(inherited), ...env };
}

/** Starts a real process, which is killed after the test if it still runs. */
export function startApp(options: AppOptions) {
  const { source, entry = 'app.cjs', nodeArgs = PRELOAD, args = [], node = appNode } = options;
  const folder = options.folder ?? makeProject({ ...options.files, ...(source && { [entry]: source }) });
  const child = spawn(node, [...nodeArgs, entry, ...args], { cwd: folder, env: cleanEnv(options.env) });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const exited = new Promise<typeof output & { code: number | null; signal: string | null }>(
    (resolve, reject) => {
      child.on('error', reject).on('close', (code, signal) => resolve({ ...output, code, signal }));
    },
  );
  const waitFor = (pattern: RegExp, stream: 'stdout' | 'stderr' = 'stdout') =>
    vi.waitFor(
      () => {
        const match = pattern.exec(output[stream]);
        if (!match) throw new Error(`No ${pattern} on ${stream}: ${JSON.stringify(output)}`);
        return match;
      },
      { timeout: 40_000, interval: 20 },
    );
  return { child, folder, output, exited, waitFor };
}

export function runApp(options: AppOptions) {
  return startApp(options).exited;
}
