import { EventEmitter } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { PrometheusSerializer } from '@opentelemetry/exporter-prometheus';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Destination } from '../../model/destination.ts';
import type { MetricRecord } from '../../model/metric.ts';
import { countItems } from '../../model/signal.ts';
import { inBackground } from '../background.ts';
import { toResourceMetrics } from '../readable/metrics.ts';
import { immediateDestination } from './immediate.ts';
import { LatestMetrics } from './latest-metrics.ts';

const SERVED_TYPES = new Set(['gauge', 'sum', 'histogram']);

interface PrometheusSettings {
  host: string;
  port: number;
  withoutScopeInfo?: boolean;
  withoutTargetInfo?: boolean;
}

/** Serves what has passed the rules at /metrics. `collect` runs a fresh collection through them for each scrape. */
export function openPrometheus(
  { host, port, withoutScopeInfo, withoutTargetInfo }: PrometheusSettings,
  diagnostics: Diagnostics,
  collect: (() => Promise<void>) | undefined,
): Destination<MetricRecord> {
  const { ledger, reporter } = diagnostics;
  const latest = new LatestMetrics();
  const serializer = new PrometheusSerializer(
    undefined,
    false,
    undefined,
    withoutTargetInfo,
    withoutScopeInfo,
  );
  let listenError: Error | undefined;

  async function scrape(response: ServerResponse): Promise<void> {
    await collect?.();
    // The format has room for one resource, and for each metric's heading once.
    const resources = toResourceMetrics(latest.read());
    const scopeMetrics = resources.flatMap((resource) => resource.scopeMetrics);
    const text = resources[0] ? serializer.serialize({ ...resources[0], scopeMetrics }) : '';
    response.writeHead(200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(text);
  }

  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    inBackground(() => scrape(response)).catch((error) => response.writeHead(500).end(messageOf(error)));
  });
  // HTTP instrumentation wraps the prototype's `emit`, and a scrape is no request of the app's.
  server.emit = EventEmitter.prototype.emit;
  server.on('connection', (socket) => socket.unref());
  server.on('error', (error) => {
    listenError = new Error(
      `it cannot listen on ${host}:${port} (${error.message}). Change OTEL_EXPORTER_PROMETHEUS_PORT.`,
    );
    reporter.warn('export prometheus', `The prometheus exporter serves nothing: ${listenError.message}`);
  });
  // Not shared in a cluster, where each scrape would get another worker's counters.
  inBackground(() => server.listen({ host, port, exclusive: true }).unref());

  const destination = immediateDestination('metrics', 'prometheus', diagnostics, (metrics) => {
    if (listenError) throw listenError;
    latest.update(metrics);
  });
  return {
    ...destination,
    consume(metrics) {
      const others = metrics.filter(({ data }) => !SERVED_TYPES.has(data.type) && data.points.length > 0);
      ledger.metrics.lose('unsupported', countItems('metrics', others));
      for (const { name, data } of others.slice(0, 1)) {
        reporter.warn(
          'export prometheus type',
          `The prometheus exporter cannot serve "${name}", of type ${data.type}.`,
        );
      }
      destination.consume(metrics.filter(({ data }) => SERVED_TYPES.has(data.type)));
    },
    async shutdown() {
      server.close().closeAllConnections();
    },
  };
}
