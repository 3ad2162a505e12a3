import { expect, onTestFinished } from 'vitest';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { createExporters } from '../../src/export/index.ts';
import { countItems } from '../../src/model/signal.ts';

export * from './records.ts';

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
