// Runs `org-otel dev -- node examples/shop/run.js`, with a rule that drops health checks.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

const cli = path.join(import.meta.dirname, '../dist/cli.cjs');
const shop = path.join(import.meta.dirname, 'shop/run.js');
const rule = 'attributes["url.path"] == "/health"';

if (!existsSync(cli)) {
  console.error('The package is not built yet. Run "npm ci", or "npm run build".');
  process.exit(1);
}

// `router` would repeat Express's spans, and `net` and `dns` would add some for each connection.
const { status } = spawnSync(process.execPath, [cli, 'dev', '--', process.execPath, shop], {
  env: { ...process.env, OTEL_NODE_DROP_TRACES: rule, OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'router,net,dns' },
  stdio: 'inherit',
});
if (status === 0) console.log('\nTry it on an app of your own: npx org-otel dev -- node app.js');
process.exitCode = status ?? 1;
