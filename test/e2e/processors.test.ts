import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { codeBlocks } from '../support/doc-examples.ts';
import { observe } from '../support/observe.ts';

const withExample = (heading: string, source: string) =>
  observe({
    source: `const { withSpan, withBaggage, stats } = require('@org/otel');\n${source}`,
    files: { 'pipeline.yaml': codeBlocks('docs/processors.md', 'yaml', heading)[0] },
    env: { OTEL_NODE_PIPELINE_FILE: 'pipeline.yaml' },
  });

/** `inTrace(id, fn)` runs as if another service had called with that trace id. */
const IN_TRACE = `
  const { context, trace } = require('@opentelemetry/api');
  const inTrace = (traceId, run) =>
    context.with(trace.setSpanContext(context.active(), { traceId, spanId: 'a'.repeat(16), traceFlags: 1, isRemote: true }), run);`;

test('the example of attributes and resource', async () => {
  const { span, metrics } = await withExample(
    'attributes and resource',
    `const attributes = { 'user.email': 'a@example.com', 'http.request.header.cookie': 'secret' };
     withBaggage({ tenant: 'acme' }, () => withSpan('known', { attributes }, () => {}));
     withSpan('anonymous', () => {});`,
  );
  const hash = createHash('sha256').update('a@example.com').digest('hex');
  expect(span('known').attributes).toEqual({ 'user.email': hash, tenant: 'acme' });
  expect(span('anonymous').attributes).toEqual({ tenant: 'none' });
  for (const { resource } of [span('known'), metrics[0]])
    expect(resource['deployment.environment.name']).toBe('production');
});

test('the example of redaction', async () => {
  const { span, logs } = await withExample(
    'redaction',
    `const attributes = { 'db.system.name': 'postgresql', 'db.query.text': "SELECT 1 WHERE name = 'ann'", apiToken: 'x' };
     withSpan('query', { attributes }, () => require('pino')().info({ password: 'y' }, 'paid with 4111111111111111'));`,
  );
  expect(span('query').attributes).toMatchObject({
    'db.query.text': 'SELECT ? WHERE name = ?',
    apiToken: '****',
  });
  expect(logs).toMatchObject([{ body: 'paid with ****', attributes: { password: '****' } }]);
});

test('the example of probabilistic_sampler', async () => {
  const { spans, logs } = await withExample(
    'probabilistic_sampler',
    `${IN_TRACE}
     const log = require('pino')();
     for (const digit of 'bc') inTrace(digit.repeat(32), () => withSpan(digit, () => log.info(digit)));
     log.info('outside');`,
  );
  expect(spans).toMatchObject([{ name: 'c', traceState: 'ot=th:c' }]);
  expect(logs.map((log) => log.body).sort()).toEqual(['c', 'outside']);
});

test('the example of tail_sampling decides when the local trace ends, and late spans follow', async () => {
  const { spans, printed } = await withExample(
    'tail_sampling',
    `${IN_TRACE}
     const fail = (span) => span.setStatus({ code: 2 });
     inTrace('1'.repeat(32), () => withSpan('failing', () => { withSpan('cause', fail); }));
     inTrace('2'.repeat(32), () => withSpan('slow', { startTime: new Date(Date.now() - 600) }, () => {}));
     const instant = (name, change) => {
       const span = trace.getTracer('app').startSpan(name, { startTime: new Date(1e12) });
       change?.(span);
       span.end(new Date(1e12));
     };
     inTrace('3'.repeat(32), () => instant('quick'));
     console.log(JSON.stringify(stats().traces.dropped));
     inTrace('1'.repeat(32), () => instant('late and fine'));
     inTrace('3'.repeat(32), () => instant('late and failing', fail));
     console.log(JSON.stringify(stats().traces.dropped));`,
  );
  expect(spans.map((span) => span.name).sort()).toEqual(['cause', 'failing', 'late and fine', 'slow']);
  expect(printed()).toEqual([{ tail_sampling: 1 }, { tail_sampling: 2 }]);
});
