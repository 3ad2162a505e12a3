// Adds one job, and a repeating one, to a BullMQ queue.
import { produce, withBaggage } from '@org/otel';
import { Queue } from 'bullmq';
import Redis from 'ioredis';

async function main() {
  const connection = new Redis(process.env.REDIS_URL);
  const queue = new Queue('emails', { connection });
  const emails = { system: 'bullmq', destination: 'emails' };
  // BullMQ keeps this option with the job, apart from the job's data.
  const carrying = (headers) => ({ telemetry: { metadata: JSON.stringify(headers) } });

  await withBaggage({ tenant: 'acme' }, async () => {
    await produce(emails, (headers) => queue.add('welcome', { user: 7 }, carrying(headers)));
    await produce({ ...emails, operation: 'schedule' }, (headers) =>
      queue.upsertJobScheduler('digest', { every: 500, limit: 2 }, { opts: carrying(headers) }),
    );
  });
  await queue.close();
  await connection.quit();
}

main();
