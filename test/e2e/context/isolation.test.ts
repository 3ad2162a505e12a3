import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { observe } from '../../support/observe.ts';

test(
  '100,000 concurrent requests: not one wrong parent, baggage value or log id',
  { timeout: 600_000 },
  async () => {
    const run = await observe({
      source: readFileSync(new URL('crosstalk.cjs', import.meta.url), 'utf8'),
      args: ['100000'],
      env: { OTEL_TRACES_EXPORTER: 'none', OTEL_LOGS_EXPORTER: 'none' },
    });
    const [report] = run.printed();
    expect(report).toMatchObject({ requests: 100_000, wrong: [] });
    expect(report.checks).toBeGreaterThan(600_000);
    expect(report.aborted).toBeGreaterThan(300);
  },
);

test('a handler that attaches a context and never detaches it does not reach the next request', async () => {
  const run = await observe({
    env: { OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'http,net' },
    source: `
      const http = require('node:http');
      const { context, trace } = require('@opentelemetry/api');
      const { withSpan } = require('@org/otel');
      const server = http.createServer((request, response) => {
        const span = trace.getTracer('app').startSpan('handle');
        context.attach(trace.setSpan(context.active(), span));
        setImmediate(() => (withSpan('inner', () => {}), span.end(), response.end()));
      });
      withSpan('start-up', () => server.listen(0, '127.0.0.1', async () => {
        const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
        const get = () => new Promise((resolve) => http.get({ host: '127.0.0.1', port: server.address().port, agent }, (response) => response.resume().on('end', resolve)));
        await get(); await get();
        server.close().closeAllConnections();
      }));`,
  });
  expect(run.named('handle').map((span) => span.parentSpanId)).toEqual(['', '']);
  expect(run.named('inner').map((span) => span.parentSpanId)).toEqual(
    run.named('handle').map((span) => span.spanId),
  );
});

test('a message without headers inherits nothing from the span that started its consumer', async () => {
  const run = await observe({
    source: `
      const { withSpan, withBaggage, getBaggage, consume } = require('@org/otel');
      withBaggage({ tenant: 'acme' }, () => withSpan('start-up', () => void setImmediate(() => {
        consume({ system: 'memory', destination: 'jobs', headers: {} }, () => console.log(JSON.stringify([getBaggage('tenant')])));
      })));`,
  });
  expect(run.span('process jobs').traceId).not.toBe(run.span('start-up').traceId);
  expect(run.printed()).toEqual([[null]]);
});
