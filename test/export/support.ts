import { expect, onTestFinished } from 'vitest';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { createExporters } from '../../src/export/index.ts';
import { makeResource, makeScope } from '../../src/model/origin.ts';
import { countItems } from '../../src/model/signal.ts';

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
export const QUICK_RETRY = { initialInterval: 5, maxInterval: 20 };

export function otlp(baseUrl, protocol, overrides = {}, signal = 'traces') {
  const url = protocol === 'grpc' ? baseUrl : `${baseUrl}/v1/${signal}`;
  return {
    type: 'otlp',
    protocol,
    url,
    headers: {},
    compression: 'none',
    timeout: 20_000,
    tls: {},
    batch: {},
    ...overrides,
  };
}

/** Exporters whose messages are kept, and whose destinations count what they are given as the pipeline does. */
export function setUp(options = {}) {
  const lines: string[] = [];
  const diagnostics = createDiagnostics({ write: (text) => lines.push(text.trimEnd()) });
  const exporters = createExporters({ diagnostics, exitTimeout: 200, ...options });
  const counted = (signal, destination) => {
    onTestFinished(() => (exporters.flushSync(0), destination.shutdown()));
    const send = (records) => {
      diagnostics.ledger[signal].created += countItems(signal, records);
      destination.consume(records);
    };
    return Object.assign(destination, { send });
  };
  /** Every reading also checks that the counters balance. */
  const stats = (signal = 'traces') => {
    const snapshot = diagnostics.ledger[signal].snapshot();
    const { created, copied, delivered, spooled, held, lost } = snapshot;
    expect(delivered + spooled + held + Object.values(lost).reduce((a, b) => a + b, 0)).toBe(
      created + copied,
    );
    return snapshot;
  };
  return {
    lines,
    exporters,
    stats,
    open: (settings, signal = 'traces') => counted(signal, exporters.open(signal, settings)),
    wrap: (exporter, signal = 'traces', batch = {}) =>
      counted(signal, exporters.wrap(signal, exporter, batch)),
  };
}
