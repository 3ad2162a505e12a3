// The payment service: an ES module, traced with no loader flag. `withSpan` adds a span of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import { withSpan } from '@org/otel';
import express from 'express';
import pino from 'pino';

const CARD_LIMIT_CENTS = 50_000;
const log = pino();
const app = express();

async function askBank(cents) {
  await sleep(40);
  if (cents > CARD_LIMIT_CENTS) throw new Error('card declined: over the limit');
}

app.post('/charges', async (request, response) => {
  const cents = Number(request.query.cents);
  try {
    await withSpan('authorize card', () => askBank(cents));
  } catch (error) {
    return response.status(402).json({ reason: error.message });
  }
  log.info({ cents }, 'card charged');
  response.status(201).json({ paid: true });
});

// The rest is for run.js.
const server = app.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => server.close());
