import { expect, test } from 'vitest';
import { observe } from '../support/observe.ts';

test('no argument makes the API throw, leaves a span open or spoils a batch', async () => {
  const run = await observe({
    source: `
      const { context, logs, metrics, propagation, trace } = require('@opentelemetry/api');
      const [tracer, meter, logger] = [trace.getTracer('app'), metrics.getMeter('app'), logs.getLogger('app')];
      const ended = tracer.startSpan('ended');
      ended.end();
      const ids = ended.spanContext();
      const VALUES = [undefined, null, 5, -1e18, 1e300, -1e305, Date.now() * 1e6, NaN, 'x', Symbol(), 1n, {}, Object.create(null), [null], [1n, 2], [-5, 0], () => {}, ended];
      const inSpan = (step) => (value) => { const span = tracer.startSpan('span'); step(span, value); span.end(); };
      const under = (parent) => tracer.startActiveSpan('child', {}, parent, (span) => (propagation.inject(context.active(), {}), span.end()));
      const calls = {
        scope: (value) => trace.getTracer(value, value, { schemaUrl: value, attributes: value }),
        start: (value) => tracer.startSpan(value, value, value).end(),
        active: under,
        parent: (value) => under(trace.setSpan(context.active(), value)),
        parentState: (value) => under(trace.setSpanContext(context.active(), { ...ids, traceState: value })),
        link: inSpan((span, value) => span.addLink({ context: { ...ids, traceState: value }, droppedAttributesCount: value })),
        with: (value) => context.with(value, under),
        emit: (value) => logger.emit(value),
        add: (value) => meter.createCounter('count').add(1, value, value),
        advice: (value) => meter.createHistogram('size' + VALUES.indexOf(value), { advice: { explicitBucketBoundaries: value } }).record(1),
        batch: (value) => (meter.addBatchObservableCallback(under, value), meter.removeBatchObservableCallback(under, value)),
      };
      for (const key of ['kind', 'links', 'attributes', 'startTime']) calls[key] = (value) => tracer.startSpan('span', { [key]: value }).end();
      for (const method of ['setAttribute', 'setAttributes', 'addEvent', 'addLink', 'addLinks', 'setStatus', 'recordException', 'end'])
        calls[method] = inSpan((span, value) => span[method](value, value, value));
      for (const key of ['body', 'context', 'timestamp', 'severityNumber', 'exception']) calls['log ' + key] = (value) => logger.emit({ [key]: value });
      const threw = [];
      for (const [name, call] of Object.entries(calls))
        VALUES.forEach((value, index) => { try { call(value); } catch (error) { threw.push(name + ' ' + index + ': ' + error.message); } });
      console.log(JSON.stringify({ threw, ...require('@org/otel').stats() }));`,
  });
  const [{ threw, guards, traces, logs }] = run.printed();
  expect(threw).toEqual([]);
  expect(guards.openSpans).toBe(0);
  expect([run.spans.length, run.logs.length]).toEqual([traces.created, logs.created]);
  expect(run.logs.filter((log) => log.severityNumber > 24 || log.severityNumber < 0)).toEqual([]);
});
