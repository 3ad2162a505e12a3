const { createServer } = require('node:http');
const { setImmediate: nextTurn } = require('node:timers/promises');
const log = require('pino')();
const { serve } = require('./control.cjs');
const { loadOrder } = require('./work.cjs');

// Like a cache's expiry timers: each outlives its request, and holds that request's context.
const expiries = Array.from({ length: 1000 });

serve(
  createServer(async (request, response) => {
    const id = Number(request.url.slice(8));
    clearTimeout(expiries[id]);
    expiries[id] = setTimeout(() => {}, 3_600_000).unref();
    await nextTurn();
    const order = loadOrder(id);
    log.info(order, 'order loaded');
    response.end(JSON.stringify(order));
  }),
);
