// The orders API. Express, fetch and pino need no tracing code; only the home-made queue does.
const { produce, stats } = require('@org/otel');
const express = require('express');
const pino = require('pino');
const queue = require('./queue.cjs');

const log = pino();
const app = express();
let lastOrderId = 1000;

app.get('/health', (request, response) => response.send('ok'));

app.post('/orders', express.json(), async (request, response) => {
  const order = { id: ++lastOrderId, item: request.body.item, cents: request.body.cents };
  log.info({ order: order.id, item: order.item }, 'order received');

  const charge = await fetch(`${process.env.PAYMENTS_URL}/charges?cents=${order.cents}`, { method: 'POST' });
  const outcome = await charge.json();
  if (!charge.ok) {
    log.warn({ order: order.id }, 'order not paid');
    return response.status(402).json(outcome);
  }

  await produce({ system: 'folder', destination: 'shipments' }, (headers) => queue.send({ headers, order }));
  response.status(201).json(order);
});

// The rest is for run.js.
const server = app.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('message', () => process.send(stats().traces));
process.on('disconnect', () => server.close());
