const express = require('express');
const { serve } = require('./control.cjs');
const { loadOrder } = require('./work.cjs');

const log = process.argv.includes('--pino') ? require('pino')() : undefined;
const app = express();
app.get('/orders/:id', (request, response) => {
  const order = loadOrder(request.params.id);
  log?.info({ orderId: order.id, total: order.total }, 'order loaded');
  response.json(order);
});
serve(app);
