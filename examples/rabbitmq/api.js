// Takes an order over HTTP, stores it in PostgreSQL and queues it in RabbitMQ.
import { produce, withBaggage } from '@org/otel';
import amqp from 'amqplib';
import express from 'express';
import pg from 'pg';

async function main() {
  const database = new pg.Pool({ connectionString: process.env.DATABASE_URL });
  await database.query('CREATE TABLE IF NOT EXISTS orders (id serial PRIMARY KEY, tenant text NOT NULL)');
  const connection = await amqp.connect(process.env.AMQP_URL ?? 'amqp://127.0.0.1');
  const channel = await connection.createConfirmChannel();
  await channel.assertQueue('orders');

  function enqueue(order) {
    return produce({ system: 'rabbitmq', destination: 'orders', messageId: `${order.id}` }, (headers) => {
      channel.sendToQueue('orders', Buffer.from(JSON.stringify(order)), { headers });
      return channel.waitForConfirms();
    });
  }

  const app = express();
  app.post('/tenants/:tenant/orders', async (request, response) => {
    const { tenant } = request.params;
    const { rows } = await database.query('INSERT INTO orders (tenant) VALUES ($1) RETURNING id', [tenant]);
    await withBaggage({ tenant }, () => enqueue(rows[0]));
    response.status(202).json(rows[0]);
  });

  const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
    console.log(`Listening on http://127.0.0.1:${server.address().port}`);
  });
  process.once('SIGTERM', () => server.close(() => Promise.all([connection.close(), database.end()])));
}

main();
