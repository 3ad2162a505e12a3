import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SIGNALS } from '../../src/model/signal.ts';
import { PROTOCOLS, startReceiver } from '../support/receiver.ts';
import { counter, log, otlp, point, QUICK_RETRY, setUp, span } from './support.ts';

const FAULTS = ['none', 'none', 'none', 'refuse', 'reset', 'hang', 429, 503, 400, 'partial'];
const QUEUE_BYTES = 60_000;
const FILLER = 'x'.repeat(1000);
const make = {
  traces: (id) => span('s', { id, FILLER }),
  logs: (id) => log('l', { id, FILLER }),
  metrics: (id) => counter('m', [point(1, { id, FILLER })]),
};
const idsOf = ({ spans, logs, metrics }) =>
  [...spans, ...logs, ...metrics.flatMap(({ points }) => points)].map(({ attributes }) => attributes.id);

test.each(PROTOCOLS)(
  '%s: through seeded faults, the counters match what the receiver got',
  async (protocol) => {
    const plan = fc.sample(fc.constantFrom(...FAULTS), { seed: 6 + protocol.length, numRuns: 45 });
    expect(new Set(plan)).toEqual(new Set(FAULTS));
    const receiver = await startReceiver({ protocol });
    // A batch whose answer is cut off comes again, and then gets the same verdict.
    const verdicts = new Map();
    let outage = Promise.resolve();
    receiver.respond = (request) => {
      const ids = idsOf(request);
      const key = `${request.signal} ${ids[0]}`;
      if (verdicts.has(key)) return verdicts.get(key).reply;
      const fault = plan.shift() ?? 'none';
      if (fault === 'refuse')
        outage = outage
          .then(receiver.stop)
          .then(() => sleep(60))
          .then(receiver.restart);
      if (fault === 'refuse' || fault === 'hang') return 'hang';
      if (fault === 'reset') return fault;
      if (fault === 429 || fault === 503) return { status: fault, retryDelayMs: 10 };
      const reply = { none: undefined, partial: { partialSuccess: { rejected: 1 } }, 400: { status: 400 } }[
        fault
      ];
      verdicts.set(key, { signal: request.signal, ids, fault, reply });
      return reply;
    };

    const { open, stats } = setUp();
    const settings = { retry: QUICK_RETRY, timeout: 400, batch: { delay: 5, maxQueueBytes: QUEUE_BYTES } };
    const queues = SIGNALS.map((signal) => open(otlp(receiver.url, protocol, settings, signal), signal));
    for (let id = 0; plan.length > 0; await sleep(10)) {
      for (const [index, signal] of SIGNALS.entries()) {
        queues[index].send(Array.from({ length: 8 }, () => make[signal](id++)));
        expect(stats(signal).held * FILLER.length).toBeLessThanOrEqual(QUEUE_BYTES);
      }
    }
    await Promise.all(queues.map((queue) => queue.checkpoint()));
    await outage;

    expect(receiver.errors).toEqual([]);
    for (const signal of SIGNALS) {
      const own = [...verdicts.values()].filter((verdict) => verdict.signal === signal);
      const ids = (...faults) =>
        own.filter(({ fault }) => faults.includes(fault)).flatMap((verdict) => verdict.ids);
      const rejected = own.filter(({ fault }) => fault === 'partial').length;
      const { created, delivered, lost, held } = stats(signal);
      expect({ delivered, held, rejected: 0, invalid: 0, queue_full: 0, ...lost }).toEqual({
        delivered: new Set(ids('none', 'partial')).size - rejected,
        held: 0,
        rejected,
        invalid: ids(400).length,
        queue_full: created - ids('none', 'partial', 400).length,
      });
      expect(delivered).toBeGreaterThan(0);
    }
  },
);
