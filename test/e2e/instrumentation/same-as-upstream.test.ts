import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeProject } from '../../support/app.ts';
import { makeCertificates } from '../../support/certificates.ts';
import { observe } from '../../support/observe.ts';

const CHANGING = /^(network\.peer\.port|exception\.stacktrace)$/;

/** Leaves out what differs from run to run: free ports, and stack frames. */
function steady(attributes: object) {
  // Upstream changes the attributes of a thrown request's data point after recording it, adding a status never sent.
  const isLeaked = (key: string) =>
    key === 'http.response.status_code' && attributes['error.type'] === 'RangeError';
  const entries = Object.entries(attributes)
    .filter(([key]) => !isLeaked(key))
    .map(([key, value]) => {
      if (CHANGING.test(key) || (key === 'server.port' && value > 10_000)) return [key, typeof value];
      return [key, typeof value === 'string' ? value.replace(/127\.0\.0\.1:\d+/, 'loopback') : value];
    });
  return entries.sort(([left], [right]) => left.localeCompare(right));
}

async function telemetryOf(options: { nodeArgs?: string[]; env?: object }) {
  const folder = makeProject({ 'app.cjs': readFileSync(new URL('awkward-traffic.cjs', import.meta.url)) });
  const { serverKey, serverCert, ca } = makeCertificates(folder);
  const env = {
    OTEL_NODE_RESOURCE_DETECTORS: 'env,host,os,process,serviceinstance',
    OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'net,dns',
    ...options.env,
  };
  const run = await observe({ ...options, folder, env, args: [serverKey, serverCert, ca] });
  const spans = run.spans.map((span) => ({
    request: /^0{20}/.test(span.traceId) ? Number(span.traceId) : 'client',
    name: span.name,
    parent: run.spans.find((other) => other.spanId === span.parentSpanId)?.name ?? span.parentSpanId,
    facts: [span.kind, span.flags, span.traceState, span.status, span.scope, span.droppedAttributesCount],
    attributes: steady(span.attributes),
    events: span.events.map((event) => [event.name, steady(event.attributes)]),
  }));
  const latest = new Map(
    run.metrics.filter(({ name }) => name.startsWith('http.')).map((metric) => [metric.name, metric]),
  );
  const points = [...latest.values()].flatMap(({ name, unit, description, scope, temporality, points }) =>
    // Upstream counts its own export among the client's requests.
    points
      .filter((point) => name.includes('server') || point.attributes['http.request.method'] === 'GET')
      .map((point) => [
        name,
        unit,
        description,
        scope,
        temporality,
        steady(point.attributes),
        point.count,
        point.explicitBounds,
      ]),
  );
  const lines = (items: unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  return { spans: lines(spans), points: lines(points) };
}

test("our tracer, meter and server hook give the spans and metrics of upstream's register", async () => {
  const [upstream, ours, switched] = await Promise.all([
    telemetryOf({ nodeArgs: ['--require', '@opentelemetry/auto-instrumentations-node/register'] }),
    telemetryOf({}),
    telemetryOf({ env: { OTEL_NODE_USE_UPSTREAM: 'tracer,http,metrics' } }),
  ]);
  expect(upstream.spans.length).toBeGreaterThan(120);
  expect(upstream.points.length).toBeGreaterThan(20);
  expect(ours).toEqual(upstream);
  expect(switched).toEqual(upstream);
});

test("upstream's pino instrumentation can be switched back in, and gives the same line and record", async () => {
  const source = `require('@org/otel').withSpan('work', () => require('pino')({ base: null, timestamp: false }).warn({ order: 7 }, 'late'))`;
  for (const OTEL_NODE_USE_UPSTREAM of ['', 'pino']) {
    const run = await observe({
      source: `${source}; console.error(Object.keys(require.cache).join())`,
      env: { OTEL_NODE_USE_UPSTREAM },
    });
    const { traceId, spanId } = run.span('work');
    expect(run.printed()).toEqual([
      { level: 40, order: 7, msg: 'late', trace_id: traceId, span_id: spanId, trace_flags: '01' },
    ]);
    expect(run.logs).toMatchObject([
      { body: 'late', severityNumber: 13, attributes: { order: 7 }, traceId, spanId },
    ]);
    expect(run.stderr.includes('instrumentation-pino.cjs')).toBe(OTEL_NODE_USE_UPSTREAM === 'pino');
  }
});
