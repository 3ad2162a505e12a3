import { ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { describe, expect, test } from 'vitest';
import {
  baggageSpanProcessor,
  combinePropagators,
  contextFromEnvironment,
  environmentWithContext,
  onlyToHosts,
} from '../../propagators/index.ts';
import { withBaggage, withSpan } from '../../src/helpers/index.ts';
import { useStockSdk } from '../support/stock-sdk.ts';
import { TRACE, SPAN, PARENT, w3c, baggage, formats, extract, inject } from './support.ts';

describe('onlyToHosts', () => {
  const limited = onlyToHosts(['API.example.com', '*.internal', '[::1]'], w3c);
  const from = (fields) =>
    trace.setSpan(
      ROOT_CONTEXT,
      Object.assign(trace.wrapSpanContext({ traceId: TRACE, spanId: SPAN, traceFlags: 1 }), fields),
    );
  test.each([
    ['api.example.com.', true],
    ['a.b.internal', true],
    ['::1', true],
    ['internal', false],
    ['notinternal', false],
    ['api.example.com.other.test', false],
    ['x.api.example.com', false],
    [undefined, false],
  ])('%s: %s', (host, allowed) => {
    for (const fields of [{ peerHost: host }, { attributes: { 'server.address': host } }]) {
      expect('traceparent' in inject(limited, from({ kind: SpanKind.CLIENT, ...fields }))).toBe(allowed);
    }
  });

  test('lets messages through, but not a span of unknown kind', () => {
    expect(inject(limited, from({ kind: SpanKind.PRODUCER }))).toEqual({ traceparent: PARENT });
    expect(inject(limited, from({}))).toEqual({});
  });

  test.each(['https://a.test', 'a.test:80', 'a.*.test', ''])('refuses %j', (host) => {
    expect(() => onlyToHosts([host], w3c)).toThrow('is not a host name');
  });
});

test('an environment carries the context, and loses a stale one', () => {
  const all = combinePropagators([w3c, baggage, formats.b3multi]);
  const env = Object.freeze({ PATH: '/bin', TRACESTATE: 'stale=1' });
  const written = environmentWithContext(env, extract(all, { traceparent: PARENT, baggage: 'a=1' }), all);
  expect(written).toEqual({
    PATH: '/bin',
    TRACEPARENT: PARENT,
    BAGGAGE: 'a=1',
    X_B3_TRACEID: TRACE,
    X_B3_SPANID: SPAN,
    X_B3_SAMPLED: '1',
  });
  expect(inject(w3c, contextFromEnvironment(written, formats.b3multi))).toEqual({ traceparent: PARENT });
});

test('listed baggage is copied onto spans, and replaces no attribute', () => {
  const { spans } = useStockSdk({ spanProcessors: [baggageSpanProcessor(['tenant', 'app.*'])] });
  withBaggage({ tenant: 'a', 'app.plan': 'b', 'app.own': 'c', token: 'd' }, () =>
    withSpan('a', { attributes: { 'app.own': 1 } }, () => {}),
  );
  expect(spans[0].attributes).toEqual({ tenant: 'a', 'app.plan': 'b', 'app.own': 1 });
});
