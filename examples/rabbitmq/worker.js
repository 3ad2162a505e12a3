// Takes orders from RabbitMQ and records their state in Redis.
import { consume, getBaggage } from '@org/otel';
import amqp from 'amqplib';
import Redis from 'ioredis';
import pino from 'pino';

async function main() {
  const log = pino();
  const redis = new Redis(process.env.REDIS_URL);
  const connection = await amqp.connect(process.env.AMQP_URL ?? 'amqp://127.0.0.1');
  const channel = await connection.createChannel();
  await channel.assertQueue('orders');
  await channel.prefetch(10);

  async function ship(message) {
    const order = JSON.parse(message.content);
    await redis.set(`order:${order.id}`, 'shipped');
    log.info({ order: order.id, tenant: getBaggage('tenant') }, 'shipped');
  }

  await channel.consume('orders', async (message) => {
    if (message === null) return;
    const { headers } = message.properties;
    try {
      await consume({ system: 'rabbitmq', destination: 'orders', headers }, () => ship(message));
      channel.ack(message);
    } catch (error) {
      log.error(error);
      channel.reject(message, false);
    }
  });
  log.info('waiting for orders');
  process.once('SIGTERM', () => Promise.all([connection.close(), redis.quit()]));
}

main();
