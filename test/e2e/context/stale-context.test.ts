import { expect, test } from 'vitest';
import { observe } from '../../support/observe.ts';

const PRELUDE = `
  const { withSpan, withBaggage, getBaggage, detached, keepContext, stats } = require('@org/otel');
  const { context, trace } = require('@opentelemetry/api');
  const { setTimeout: sleep } = require('node:timers/promises');
  const log = require('pino')({ base: null, timestamp: false });
  const request = (name, body) => withBaggage({ tenant: 'acme' }, () => withSpan(name, (span) => void body(span)));
  const probe = (name) => { log.info({ name, tenant: getBaggage('tenant') }); withSpan(name, () => {}); };`;
const LATE = 250;
const env = { OTEL_NODE_CONTEXT_GRACE: '100' };

const POLLERS = `
  request('interval request', () => { const timer = setInterval(() => (clearInterval(timer), probe('interval')), ${LATE}); });
  request('timeout request', function startPolling() {
    const began = Date.now();
    const poll = () => (Date.now() - began > ${LATE} ? probe('timeout') : setTimeout(poll, 20));
    poll();
  });
  request('await request', async () => {
    const began = Date.now();
    while (true) { await sleep(20); if (Date.now() - began > ${LATE}) return probe('await'); }
  });`;

test.each(['', 'tracer'])(
  'pollers leave the trace of their request (upstream: %j)',
  async (OTEL_NODE_USE_UPSTREAM) => {
    const run = await observe({ source: PRELUDE + POLLERS, env: { ...env, OTEL_NODE_USE_UPSTREAM } });
    for (const name of ['interval', 'timeout', 'await']) {
      const { traceId, spanId } = run.span(`${name} request`);
      expect(run.span(name)).toMatchObject({
        parentSpanId: '',
        links: [{ traceId, spanId }],
        attributes: { 'leak_guard.reason': 'stale_context' },
      });
      expect(run.span(name).traceId).not.toBe(traceId);
      expect(run.printed()).toContainEqual({ level: 30, name });
    }
    expect(run.logs.map((log) => log.traceId)).toEqual(['', '', '']);
  },
);

test('an unsampled request lets go too, and the new trace is sampled on its own', async () => {
  const run = await observe({
    env,
    nodeArgs: [],
    source: `
      const { parentBasedSampler } = require('@org/otel/samplers');
      require('@org/otel').start({ sampler: parentBasedSampler({ shouldSample: (_c, _t, name) => ({ decision: name.endsWith('request') ? 0 : 2 }) }) });
      ${PRELUDE}${POLLERS}`,
  });
  expect(run.spans.map((span) => [span.name, span.links.length]).sort()).toEqual([
    ['await', 1],
    ['interval', 1],
    ['timeout', 1],
  ]);
});

test('a poller whose every span starts the next is cut into traces, without a chain of contexts', async () => {
  const run = await observe({
    env,
    source: `${PRELUDE}
      const stale = Symbol.for('@org/otel.stale-context');
      const poll = () => withSpan('poll', () => {
        if (stats().guards.staleSpans < 3) setTimeout(poll, 20);
        else console.log(context.active().getValue(stale).getValue(stale) === undefined);
      });
      poll();`,
  });
  expect(new Set(run.spans.map((span) => span.traceId)).size).toBe(4);
  expect(run.printed()).toEqual([true]);
  expect(run.stderr.match(/finished request/g)).toHaveLength(1);
});

test('work under an open span, an explicit parent and keepContext keep their trace; detached leaves it', async () => {
  const run = await observe({
    env,
    source: `${PRELUDE}
      request('request', () => {
        const saved = context.active();
        withSpan('job', () => sleep(${LATE}).then(() => probe('under open span')));
        keepContext(() => setTimeout(() => withSpan('kept', () => setTimeout(probe, ${LATE}, 'kept child')), ${LATE}));
        detached(() => probe('detached'));
        setTimeout(() => {
          trace.getTracer('app').startSpan('passed parent', {}, saved).end();
          context.with(saved, probe, undefined, 'entered');
          keepContext(() => probe('kept late'));
        }, ${LATE});
      });`,
  });
  const { traceId } = run.span('request');
  expect(run.spans.filter((span) => span.traceId !== traceId)).toMatchObject([
    { name: 'detached', links: [], attributes: {} },
  ]);
  expect(run.spans).toHaveLength(9);
  expect(run.printed().filter((line) => line.tenant !== 'acme')).toEqual([{ level: 30, name: 'detached' }]);
  expect(run.stderr).toBe('');
});

test('work shortly after the response keeps its trace', async () => {
  const run = await observe({
    source: `${PRELUDE} request('request', () => setTimeout(probe, ${LATE}, 'audit'));`,
  });
  expect(run.span('audit').parentSpanId).toBe(run.span('request').spanId);
});

test('debug mode names the resource that carried the context, and where it was made', async () => {
  const run = await observe({ source: PRELUDE + POLLERS, env: { ...env, OTEL_NODE_CONTEXT_DEBUG: 'true' } });
  expect(run.stderr).toMatch(/carried by a Timeout\.\nIt was created\n +at .*poll .*app\.cjs/);
  expect(run.stderr).toMatch(/carried by a PROMISE\.\nIt was created\n +at .*app\.cjs/);
});
