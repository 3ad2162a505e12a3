import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  consume,
  consumeBatch,
  getBaggage,
  produce,
  withBaggage,
  withSpan,
} from '../../src/helpers/index.ts';
import { useStockSdk } from '../support/stock-sdk.ts';

const queue = { system: 'rabbitmq', destination: 'orders' };
const TRACE = 'a1'.repeat(16);
const SPAN = 'b2'.repeat(8);
const plain = { traceparent: `00-${TRACE}-${SPAN}-01`, baggage: 'tenant=acme' };
const each = (wrap) => Object.fromEntries(Object.entries(plain).map(([key, value]) => [key, wrap(value)]));
const traceOf = (span) => span.spanContext().traceId;

test('names, kinds, attributes and metrics follow the messaging conventions', async () => {
  const sdk = useStockSdk();
  const headers = withBaggage({ tenant: 'acme' }, () =>
    produce({ ...queue, messageId: '7' }, (sent) => sent),
  );
  const fail = () => {
    throw new RangeError(getBaggage('tenant'));
  };
  expect(() => consume({ ...queue, headers, consumerGroup: 'billing' }, fail)).toThrow('acme');

  const common = { 'messaging.system': 'rabbitmq', 'messaging.destination.name': 'orders' };
  const send = { ...common, 'messaging.operation.name': 'send', 'messaging.operation.type': 'send' };
  const process = {
    ...common,
    'messaging.operation.name': 'process',
    'messaging.operation.type': 'process',
    'messaging.consumer.group.name': 'billing',
  };
  const failed = { ...process, 'error.type': 'RangeError' };
  expect(sdk.spans.map(({ name, kind, attributes }) => [name, kind, attributes])).toEqual([
    ['send orders', SpanKind.PRODUCER, { ...send, 'messaging.message.id': '7' }],
    ['process orders', SpanKind.CONSUMER, failed],
  ]);
  expect(sdk.spans[1].parentSpanContext.spanId).toBe(sdk.spans[0].spanContext().spanId);
  const summary = Object.entries(await sdk.metrics()).map(
    ([
      name,
      {
        descriptor,
        dataPoints: [point],
      },
    ]) => [name, descriptor.unit, point.value.count ?? point.value, point.attributes],
  );
  expect(summary).toEqual([
    ['messaging.client.sent.messages', '{message}', 1, send],
    ['messaging.client.operation.duration', 's', 1, send],
    ['messaging.client.consumed.messages', '{message}', 1, process],
    ['messaging.process.duration', 's', 1, failed],
  ]);
});

test('a template keeps ids out of the span name and the metrics', async () => {
  const sdk = useStockSdk();
  produce(
    {
      system: 'nats',
      destination: 'user.42',
      destinationTemplate: 'user.{id}',
      operation: 'publish',
      messageCount: 3,
    },
    () => {},
  );
  expect(sdk.spans[0]).toMatchObject({
    name: 'publish user.{id}',
    attributes: { 'messaging.destination.name': 'user.42', 'messaging.batch.message_count': 3 },
  });
  const [point] = (await sdk.metrics())['messaging.client.sent.messages'].dataPoints;
  expect(point.value).toBe(3);
  expect(Object.values(point.attributes)).not.toContain('user.42');
});

describe('carriers', () => {
  test.each([
    ['an amqplib table', { ...plain, 'x-death': [{ count: 1 }] }],
    ['typed amqplib values', each((value) => ({ '!': 'string', value }))],
    ['kafkajs Buffers', each((value) => Buffer.from(value))],
    [
      'kafkajs repeats',
      {
        traceparent: [Buffer.from('older'), Buffer.from(plain.traceparent)],
        baggage: ['tenant=acme', Buffer.from('b=c')],
      },
    ],
    ['node-rdkafka headers', [{ traceparent: Buffer.from(plain.traceparent) }, { baggage: plain.baggage }]],
    ['SQS attributes', each((StringValue) => ({ DataType: 'String', StringValue }))],
    [
      'binary SQS attributes',
      each((value) => ({ DataType: 'Binary', BinaryValue: new TextEncoder().encode(value) })),
    ],
    ['SQS attributes in Lambda', each((stringValue) => ({ dataType: 'String', stringValue }))],
    ['SNS attributes', each((Value) => ({ Type: 'String', Value }))],
    [
      'NATS headers',
      {
        [Symbol.iterator]: () =>
          new Map([
            ['Traceparent', [plain.traceparent]],
            ['Baggage', [plain.baggage]],
          ]).entries(),
      },
    ],
    ['fetch Headers', new Headers(plain)],
    ['a BullMQ job', { data: {}, opts: { telemetry: { metadata: JSON.stringify(plain) } } }],
    ['JSON text', JSON.stringify(plain)],
  ])('%s continue the trace, unchanged', (_name, headers) => {
    const { spans } = useStockSdk();
    const before = JSON.stringify(headers);
    expect(consume({ ...queue, headers }, () => getBaggage('tenant'))).toBe('acme');
    expect(spans[0].parentSpanContext).toMatchObject({ traceId: TRACE, spanId: SPAN });
    expect(JSON.stringify(headers)).toBe(before);
  });

  test('missing or bad headers start a new trace, whatever is active', () => {
    const { spans } = useStockSdk();
    const junk = fc.anything({
      withTypedArray: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withBigInt: true,
    });
    const headers = fc.oneof(
      junk,
      fc.record({ traceparent: junk, baggage: junk }),
      fc.record({ data: junk, opts: junk }),
      fc.constant('{"a'),
    );
    fc.assert(
      fc.property(headers, (value) => {
        withSpan('poll', () => consume({ ...queue, headers: value }, () => {}));
        expect(spans.at(-2).parentSpanContext).toBeUndefined();
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

test('a linked delivery has its own trace and the baggage', () => {
  const { spans } = useStockSdk();
  for (let run = 0; run < 2; run++) {
    expect(consume({ ...queue, headers: plain, relation: 'link' }, () => getBaggage('tenant'))).toBe('acme');
  }
  expect(new Set([TRACE, ...spans.map(traceOf)]).size).toBe(3);
  expect(spans[1].links).toMatchObject([{ context: { traceId: TRACE, spanId: SPAN } }]);
});

test('a batch links to every producer once, and keeps only the baggage that all share', async () => {
  const sdk = useStockSdk();
  const [a, b] = ['a', 'b'].map((tenant) =>
    withBaggage({ tenant, region: 'eu' }, () => produce(queue, (sent) => sent)),
  );
  const baggage = consumeBatch({ ...queue, headers: [a, b, a, { baggage: 'region=eu' }] }, () => [
    getBaggage('tenant'),
    getBaggage('region'),
  ]);
  const [first, second, batch] = sdk.spans;
  expect(baggage).toEqual([undefined, 'eu']);
  expect(batch.links.map((link) => link.context.traceId)).toEqual([traceOf(first), traceOf(second)]);
  expect(batch).toMatchObject({
    kind: SpanKind.CONSUMER,
    parentSpanContext: undefined,
    attributes: { 'messaging.batch.message_count': 4 },
  });
  expect((await sdk.metrics())['messaging.client.consumed.messages'].dataPoints[0].value).toBe(4);
});

describe("inside an instrumentation's consumer span", () => {
  function deliver(handler, attributes = { 'messaging.system': 'rabbitmq' }, kind = SpanKind.CONSUMER) {
    const parent = propagation.extract(ROOT_CONTEXT, plain);
    const span = trace.getTracer('client').startSpan('delivery', { kind, attributes }, parent);
    const result = context.with(trace.setSpan(parent, span), handler);
    span.end();
    return result;
  }
  const kinds = (spans) => spans.map((span) => SpanKind[span.kind]).sort();

  test('consume takes it over, and holds it open to record a late failure', async () => {
    const { spans } = useStockSdk();
    const result = deliver(() =>
      consume({ ...queue, headers: plain }, async () => Promise.reject(new Error('late'))),
    );
    await expect(result).rejects.toThrow('late');
    expect(spans).toMatchObject([{ name: 'process orders', status: { code: SpanStatusCode.ERROR } }]);
  });

  test('a link, a batch, or a call after its end gets an internal span', async () => {
    const { spans } = useStockSdk();
    deliver(() => consume({ ...queue, headers: plain, relation: 'link' }, () => {}));
    expect(traceOf(spans[0])).not.toBe(TRACE);
    deliver(() => consumeBatch({ ...queue, headers: [plain] }, () => {}));
    await deliver(() => Promise.resolve().then(() => consume({ ...queue, headers: plain }, () => {})));
    expect(kinds(spans)).toEqual([...Array(3).fill('CONSUMER'), ...Array(3).fill('INTERNAL')]);
  });

  test("another system's or another trace's message gets its own consumer span", () => {
    const { spans } = useStockSdk();
    deliver(() => consume({ ...queue, system: 'bullmq', headers: plain }, () => {}));
    deliver(() =>
      consume({ ...queue, headers: { traceparent: `00-${'c'.repeat(32)}-${SPAN}-01` } }, () => {}),
    );
    expect(kinds(spans)).toEqual(Array(4).fill('CONSUMER'));
  });

  test("a Kafka poll's messages are not counted twice", async () => {
    const sdk = useStockSdk();
    const poll = { 'messaging.system': 'kafka', 'messaging.operation.type': 'receive' };
    deliver(
      () => consumeBatch({ ...queue, system: 'kafka', headers: [plain] }, () => {}),
      poll,
      SpanKind.CLIENT,
    );
    expect(kinds(sdk.spans)).toEqual(['CLIENT', 'INTERNAL']);
    expect(await sdk.metrics()).toEqual({});
  });
});
