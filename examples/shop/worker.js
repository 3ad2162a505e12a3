// The queue worker. `consume` continues the trace that the message's headers carry.
import { setTimeout as sleep } from 'node:timers/promises';
import { consume, withSpan } from '@org/otel';
import pino from 'pino';
import queue from './queue.cjs';

const log = pino();

async function ship(order) {
  await withSpan('print label', () => sleep(25));
  log.info({ order: order.id }, 'order shipped');
}

while (process.connected) {
  const message = await queue.receive();
  if (!message) continue;
  const { headers, order } = message;
  await consume({ system: 'folder', destination: 'shipments', headers }, () => ship(order));
  process.send('shipped');
}
