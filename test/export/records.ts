import { makeResource, makeScope } from '../../src/model/origin.ts';

export const origin = {
  resource: makeResource(new Map([['service.name', 'shop']])),
  scope: makeScope('tests', '1.0'),
};
const TIME = 1_700_000_000_000_000_000n;

export function span(name, attributes = {}, fields = {}) {
  return {
    ...origin,
    traceId: '0af7651916cd43dd8448eb211c80319c',
    spanId: 'b7ad6b7169203331',
    parentSpanId: '',
    traceState: '',
    flags: 0x101,
    name,
    kind: 2,
    startTime: TIME,
    endTime: TIME + 1_500_000n,
    attributes: new Map(Object.entries(attributes)),
    droppedAttributesCount: 0,
    events: [],
    droppedEventsCount: 0,
    links: [],
    droppedLinksCount: 0,
    statusCode: 0,
    statusMessage: '',
    ...fields,
  };
}

export function log(body, attributes = {}) {
  const ids = { traceId: '', spanId: '', flags: 0 };
  const severity = { severityNumber: 9, severityText: 'info', eventName: '' };
  const rest = { body, attributes: new Map(Object.entries(attributes)), droppedAttributesCount: 0 };
  return { ...origin, time: TIME, observedTime: TIME, ...severity, ...ids, ...rest };
}

export function point(value, attributes = {}) {
  return {
    attributes: new Map(Object.entries(attributes)),
    startTime: TIME,
    time: TIME,
    flags: 0,
    value,
    exemplars: [],
  };
}

export function counter(name, points = [point(1)], temporality = 2) {
  const data = { type: 'sum', points, temporality, isMonotonic: true };
  return { ...origin, name, description: '', unit: '', metadata: new Map(), data };
}

export const recordNamed = { traces: span, logs: log, metrics: counter };
