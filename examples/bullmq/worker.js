// Runs the jobs of a BullMQ queue.
import { consume, getBaggage } from '@org/otel';
import { Worker } from 'bullmq';
import Redis from 'ioredis';
import pino from 'pino';

const log = pino();
const connection = new Redis(process.env.REDIS_URL, { maxRetriesPerRequest: null });

async function send(job) {
  await connection.incr('emails-sent');
  log.info({ tenant: getBaggage('tenant') }, `sent ${job.name}`);
}

function run(job) {
  // As children, the runs of a repeating job would make one trace that never ends.
  const relation = job.repeatJobKey ? 'link' : 'parent';
  return consume({ system: 'bullmq', destination: 'emails', headers: job, messageId: job.id, relation }, () =>
    send(job),
  );
}

const worker = new Worker('emails', run, { connection });
process.once('SIGTERM', () => worker.close().then(() => connection.quit()));
