import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { cleanEnv, root } from '../support/app.ts';
import { observe } from '../support/observe.ts';
import { expectOrdersTelemetry, ORDERS_APP, ORDERS_RULES } from '../support/orders-app.ts';

const scratch = mkdtempSync(path.join(tmpdir(), 'org-otel-install-'));
const repository = path.join(scratch, 'repository');
const pnpm = path.join(scratch, 'tools/node_modules/.bin/pnpm');
// As a user's shell would be: without our own tools, our Node, or this run's npm settings.
const env = Object.fromEntries(Object.entries(cleanEnv()).filter(([name]) => !name.startsWith('npm_')));
env.PATH = env
  .PATH!.split(path.delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(path.delimiter);

const run = async (cwd: string, command: string, ...args: string[]) =>
  (await promisify(execFile)(command, args, { cwd, env })).stdout;

beforeAll(async () => {
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  await run(scratch, 'git', 'clone', '--quiet', root, repository);
  await run(scratch, 'npm', 'install', '--prefix', 'tools', 'pnpm@10');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.each([
  ['npm', 'a tarball'],
  ['pnpm', 'a tarball'],
  ['npm', 'a git URL'],
  ['pnpm', 'a git URL'],
])('%s installs it from %s, and it does the main job', { timeout: 900_000 }, async (manager, from) => {
  const folder = mkdtempSync(path.join(scratch, 'app-'));
  for (const [name, text] of Object.entries(ORDERS_APP)) writeFileSync(path.join(folder, name), text);
  const source =
    from === 'a tarball'
      ? path.join(scratch, `org-otel-${manifest.version}.tgz`)
      : `git+${pathToFileURL(repository)}`;
  const libraries = ['express', 'pino'].map((name) => `${name}@${manifest.devDependencies[name]}`);
  if (manager === 'pnpm' && from === 'a git URL') {
    // pnpm builds a git dependency only if that very commit is allowed.
    const commit = (await run(repository, 'git', 'rev-parse', 'HEAD')).trim();
    writeFileSync(
      path.join(folder, 'pnpm-workspace.yaml'),
      `onlyBuiltDependencies: ["@org/otel@${source}#${commit}"]`,
    );
  }
  await run(folder, manager === 'npm' ? 'npm' : pnpm, 'add', source, ...libraries);

  for (const entry of ['app.cjs', 'app.mjs'])
    expectOrdersTelemetry(await observe({ folder, entry, env: ORDERS_RULES }));
  expect(await run(folder, path.join(folder, 'node_modules/.bin/org-otel'), '--version')).toContain(
    manifest.version,
  );
  const installed = readdirSync(path.join(folder, 'node_modules'), { recursive: true, withFileTypes: true });
  for (const name of ['api', 'core', 'sdk-trace']) {
    const copies = installed.filter(
      (item) => item.isDirectory() && item.name === name && item.parentPath.endsWith('@opentelemetry'),
    );
    expect(copies, name).toHaveLength(1);
  }
});
