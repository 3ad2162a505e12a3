// A small shop's telemetry. Changing it means recording its cases again.
import { logFixture, metricFixture, spanFixture } from '../../reference/otlp-builders.ts';

const START = 1_700_000_000_000_000_000n;
const shop = {
  resource: { attributes: { 'service.name': 'shop', tenant: 'acme', replicas: 3 } },
  scope: { name: 'http', version: '1.2.0' },
};
const bank = {
  resource: { attributes: { 'service.name': 'bank', tenant: 'globex' } },
  scope: { name: 'queue' },
};

function span(trace: number, id: number, parent: number, name: string, milliseconds: number, rest = {}) {
  return {
    traceId: String(trace).padStart(32, '0'),
    spanId: String(id).padStart(16, '0'),
    parentSpanId: parent ? String(parent).padStart(16, '0') : '',
    name,
    kind: parent ? 3 : 2,
    startTimeUnixNano: START,
    endTimeUnixNano: START + BigInt(milliseconds) * 1_000_000n,
    ...rest,
  };
}

/** span0 to span4. Only span2 has a parent: span1. */
export const spans = [
  spanFixture(
    'shop',
    [
      span(1, 10, 0, 'GET /health', 1, { attributes: { 'url.path': '/health', status: 200 } }),
      span(2, 11, 0, 'POST /orders', 900, {
        attributes: { 'url.path': '/orders', status: 500, 'user.email': 'a@example.com' },
        status: { code: 2, message: 'failed' },
        events: [{ name: 'retry', attributes: { attempt: 1 } }, { name: 'exception' }],
      }),
      span(2, 12, 11, 'SELECT orders', 30, { attributes: { 'db.system': 'postgresql' } }),
    ],
    shop,
  ),
  spanFixture(
    'bank',
    [span(3, 13, 0, 'charge', 200, { attributes: { amount: 9.5 } }), span(4, 14, 0, 'refund', 5)],
    bank,
  ),
];

const log = (
  index: number,
  severityNumber: number,
  severityText: string,
  body: unknown,
  attributes = {},
) => ({
  timeUnixNano: START + BigInt(index),
  severityNumber,
  severityText,
  body,
  attributes,
});

/** log0 to log4. */
export const logs = [
  logFixture(
    'shop',
    [
      log(0, 5, 'DEBUG', 'cache miss', { region: 'east' }),
      log(1, 9, 'INFO', '{"user":"u7","total":12}', { region: 'west', code: 7 }),
      log(2, 17, 'ERROR', 'login failed, password=hunter2', { region: 'east' }),
    ],
    shop,
  ),
  logFixture('bank', [log(3, 0, '', { event: 'audit' }), log(4, 13, 'WARN', 'slow')], bank),
];

const point = (asInt: number, attributes = {}) => ({ timeUnixNano: START, asInt, attributes });

/** metric0 to metric4. */
export const metrics = [
  metricFixture(
    'shop',
    [
      {
        name: 'requests',
        sum: {
          aggregationTemporality: 2,
          isMonotonic: true,
          dataPoints: [point(5, { route: '/health' }), point(7, { route: '/orders' })],
        },
      },
      { name: 'heap.used', unit: 'By', gauge: { dataPoints: [point(1024)] } },
      {
        name: 'duration',
        histogram: {
          aggregationTemporality: 2,
          dataPoints: [
            {
              timeUnixNano: START,
              count: 3,
              sum: 4.5,
              explicitBounds: [1],
              bucketCounts: [1, 2],
              attributes: { route: '/orders' },
            },
          ],
        },
      },
    ],
    shop,
  ),
  metricFixture(
    'bank',
    [
      { name: 'queue.depth', gauge: { dataPoints: [point(2, { route: '/health' })] } },
      { name: 'idle', gauge: {} },
    ],
    bank,
  ),
];

export const everything = [...spans, ...logs, ...metrics];
