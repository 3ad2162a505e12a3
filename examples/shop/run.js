// Starts the shop's three services, sends them a few requests, and stops the services again.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const queueFolder = mkdtempSync(path.join(tmpdir(), 'shop-queue-'));
process.on('exit', () => rmSync(queueFolder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

function start(name, file, env = {}) {
  const service = fork(path.join(import.meta.dirname, file), {
    env: { ...process.env, ...env, OTEL_SERVICE_NAME: name, QUEUE_FOLDER: queueFolder },
    // Their pino lines are left out here, since the waterfall shows each under its span.
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  return service.on('exit', (status) => status === 0 || process.exit(1));
}

const nextMessage = async (service) => (await once(service, 'message'))[0];

const worker = start('worker', 'worker.js');
const shipped = nextMessage(worker);
const payments = start('payments', 'payments.mjs');
const orders = start('orders', 'orders.cjs', { PAYMENTS_URL: await nextMessage(payments) });
const ordersUrl = await nextMessage(orders);

console.log('\nThree processes are up: orders (Express, pino), payments (ESM) and a queue worker.\n');
const customers = fork(path.join(import.meta.dirname, 'customers.js'), [ordersUrl], {
  env: { ...process.env, OTEL_SDK_DISABLED: 'true' },
});
const [code] = await once(customers, 'exit');
if (code !== 0) process.exit(1);
await shipped;

orders.send('stats');
const { dropped } = await nextMessage(orders);
const count = Object.values(dropped).reduce((total, spans) => total + spans, 0);
console.log(
  `\nThe health check is not below. This rule dropped its ${count} span${count === 1 ? '' : 's'} inside the orders process:`,
);
console.log(`  OTEL_NODE_DROP_TRACES='${process.env.OTEL_NODE_DROP_TRACES ?? ''}'`);

for (const service of [orders, payments, worker]) service.disconnect();
