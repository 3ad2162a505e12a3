// npm run test:node -- VERSION [FILTER…] runs the tests' apps on another release of Node, installed from npm.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const [version, ...filters] = process.argv.slice(2);
if (!/^\d+\.\d+\.\d+$/.test(version ?? '')) throw new Error('Name an exact release, such as 22.23.3');

const folder = path.join(
  process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache'),
  'org-otel',
  `node-${version}`,
);
const binary = path.join(folder, 'node_modules/node/bin/node');
if (!existsSync(binary)) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ allowScripts: { node: true } }));
  execFileSync('npm', ['install', `node@${version}`], { cwd: folder, stdio: 'inherit' });
}
const run = spawnSync('vitest', ['run', '--project', 'default', ...filters], {
  stdio: 'inherit',
  env: { ...process.env, APP_NODE: binary },
});
process.exitCode = run.status ?? 1;
