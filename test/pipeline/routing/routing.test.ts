// What the recorded configurations cannot show, as the Collector that we compare with does not have it.
import { expect, test } from 'vitest';
import { makeResource } from '../../../src/model/origin.ts';
import { baggage, log, openPipeline, span } from '../harness.ts';

const withProcessor = (settings: string, processors = 'routing') => `
receivers: { otlp: }
processors: { routing: ${settings}, batch: }
exporters: { debug/a: , debug/b: , debug/rest: }
service: { pipelines: { logs: { receivers: [otlp], processors: [${processors}], exporters: [debug/a, debug/b, debug/rest] } } }`;

const from = (tenant: string) => log(tenant, { resource: makeResource(new Map([['tenant', tenant]])) });

test('the routing processor reads baggage by default', () => {
  const { pipeline, bodies, expectBalance } = openPipeline({
    yaml: withProcessor(
      '{ from_attribute: X-Tenant, default_exporters: [debug/rest], table: [{ value: acme, exporters: [debug/a, debug/b] }] }',
    ),
  });
  pipeline.consumeLog(log('acme'), baggage({ 'x-tenant': 'acme' }));
  pipeline.consumeLog(log('other'), baggage({ 'x-tenant': 'other' }));
  pipeline.consumeLog(log('none'));
  expect(['debug/a', 'debug/b', 'debug/rest'].map(bodies)).toEqual([['acme'], ['acme'], ['other', 'none']]);
  expectBalance();
});

test('the routing processor can read and drop a resource attribute', () => {
  const { pipeline, got, stats } = openPipeline({
    yaml: withProcessor(
      '{ from_attribute: tenant, attribute_source: resource, drop_resource_routing_attribute: true, table: [{ value: acme, exporters: [debug/a] }] }',
    ),
  });
  const record = from('acme');
  const shared = record.resource;
  pipeline.consumeLog(record);
  pipeline.consumeLog(from('other'));
  expect(got('logs', 'debug/a').map(({ resource }) => resource.attributes.size)).toEqual([0]);
  expect(shared.attributes.size).toBe(1);
  expect(stats('logs')).toMatchObject({ copied: 0, delivered: 1, dropped: { routing: 1 } });
});

test('the routing processor takes every statement that matches', () => {
  const { pipeline, bodies } = openPipeline({
    yaml: withProcessor(`{ default_exporters: [debug/rest], table: [
    { statement: 'route() where IsMatch(resource.attributes["tenant"], "^a")', exporters: [debug/a] },
    { statement: 'route() where resource.attributes["tenant"] == "acme"', exporters: [debug/b] }] }`),
  });
  for (const tenant of ['acme', 'apex', 'zed']) pipeline.consumeLog(from(tenant));
  expect(['debug/a', 'debug/b', 'debug/rest'].map(bodies)).toEqual([['acme', 'apex'], ['acme'], ['zed']]);
});

test('the routing processor names its mistakes', () => {
  const { pipeline } = openPipeline({
    yaml: withProcessor('{ table: [{ value: a, exporters: [debug/c] }] }', 'routing, batch'),
  });
  expect(pipeline.errors).toEqual([
    expect.stringContaining('from_attribute: is required'),
    expect.stringContaining('"debug/c" is not an exporter of logs. Did you mean "debug/a"?'),
    expect.stringContaining('must come last'),
  ]);
});

test('routes infer their context, and baggage survives the buffer and a copy', () => {
  const { pipeline, start, parents } = openPipeline({
    dropSpans: 'name == "noise"',
    yaml: `
receivers: { otlp: }
connectors:
  routing:
    table:
      - { condition: 'request["tenant"] == "acme"', pipelines: [traces/a] }
      - { condition: 'span.name == "root" and resource.attributes["log."] == nil', pipelines: [traces/b] }
exporters: { debug/a: , debug/b: , debug/all: }
service:
  pipelines:
    traces: { receivers: [otlp], exporters: [routing] }
    traces/all: { receivers: [otlp], exporters: [debug/all] }
    traces/a: { receivers: [routing], exporters: [debug/a] }
    traces/b: { receivers: [routing], exporters: [debug/b] }`,
  });
  start(span('root'), span('noise'), span('child'));
  pipeline.consumeSpan(span('child', 'noise'), baggage({ tenant: 'acme' }));
  pipeline.consumeSpan(span('noise', 'root'));
  pipeline.consumeSpan(span('root'));
  expect([parents('debug/a'), parents('debug/b')]).toEqual([{ child: 'root' }, { root: '' }]);
});
