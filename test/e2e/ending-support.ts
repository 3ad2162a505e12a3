import { expect } from 'vitest';

/** Works with and without the preload. `record(name)` makes a span, a log and a data point of that name. */
export const RECORDER = `
const api = require('@opentelemetry/api');
const tracer = api.trace.getTracer('app');
function record(name) {
  tracer.startSpan(name).end();
  api.logs.getLogger('app').emit({ body: name });
  api.metrics.getMeter('app').createCounter('recorded').add(1, { name });
}
const stayUp = () => setInterval(() => {}, 1000);
`;

/** Far more than a flush needs, so that a loaded machine cannot run it out. */
export const PATIENT = { OTEL_NODE_EXIT_TIMEOUT: '50000' };

export function expectRecorded(receiver, names) {
  const sorted = names.toSorted();
  const points = receiver.metrics.filter(({ name }) => name === 'recorded').flatMap(({ points }) => points);
  const ended = receiver.spans.filter(({ attributes }) => !attributes['leak_guard.reason']);
  expect(ended.map(({ name }) => name).sort()).toEqual(sorted);
  expect(receiver.logs.map(({ body }) => body).sort()).toEqual(sorted);
  expect([...new Set(points.map(({ attributes }) => attributes.name))].sort()).toEqual(sorted);
}
