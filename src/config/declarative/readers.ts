import type {
  ConsoleMetricExporterConfigModel,
  MeterProviderConfigModel,
  MetricReaderConfigModel,
  PeriodicMetricReaderConfigModel,
  PullMetricReaderConfigModel,
} from '@opentelemetry/configuration';
import type { ExporterSettings } from '../exporter-settings.ts';
import type { Values } from '../variables/index.ts';
import { integer, milliseconds, timeout } from '../variables/types.ts';
import { DEFAULTS, readExporter } from './exporters.ts';
import type { Reading } from './reading.ts';

interface Reader {
  readonly exporter: ExporterSettings | undefined;
  readonly interval?: number;
  readonly timeout?: number | undefined;
  readonly temporality?: Values['OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE'];
  readonly histograms?: Values['OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION'];
}

/** Metrics are collected once and pass the rules once, so readers that disagree get what suits them all. */
export function readReaders(
  provider: MeterProviderConfigModel | undefined,
  reading: Reading,
): { exporters: ExporterSettings[]; values: Partial<Values> } {
  if (!provider) return { exporters: [], values: {} };
  const readers = provider.readers.flatMap((reader) => readReader(reader, reading) ?? []);
  function shared<Value>(setting: string, wishes: Value[], compromise: Value): Value | undefined {
    if (new Set(wishes).size < 2) return wishes[0];
    const message = `the readers share one collection but differ in ${setting}, so all of them get ${compromise}`;
    reading.warn(reading.pathOf(provider!, 'readers'), message);
    return compromise;
  }
  const intervals = readers.flatMap(({ interval }) => interval ?? []);
  const timeouts = readers.flatMap((reader) => reader.timeout ?? []);
  const explicit = 'explicit_bucket_histogram';
  return {
    exporters: readers.flatMap(({ exporter }) => exporter ?? []),
    values: {
      OTEL_METRIC_EXPORT_INTERVAL: shared('interval', intervals, Math.min(...intervals)),
      OTEL_METRIC_EXPORT_TIMEOUT: timeouts.length > 0 ? Math.max(...timeouts) : undefined,
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: shared(
        'temporality_preference',
        readers.map(({ temporality }) => temporality ?? 'cumulative'),
        'cumulative',
      ),
      OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION: shared(
        'default_histogram_aggregation',
        readers.map(({ histograms }) => histograms ?? explicit),
        explicit,
      ),
      OTEL_METRICS_EXEMPLAR_FILTER: readExemplarFilter(provider, reading),
    },
  };
}

function readExemplarFilter(
  provider: MeterProviderConfigModel,
  reading: Reading,
): Values['OTEL_METRICS_EXEMPLAR_FILTER'] | undefined {
  const filter = provider.exemplar_filter ?? undefined;
  if (filter && filter !== 'always_off' && provider.views?.length)
    reading.warn(reading.pathOf(provider, 'exemplar_filter'), 'with views, no exemplars are kept');
  return filter;
}

function readReader(reader: MetricReaderConfigModel, reading: Reading): Reader | undefined {
  const id = reading.nameOf(reader);
  return reading.choose(reader, {
    periodic: (model) => readPeriodic(model, id, reading),
    pull: (model) => readPull(model, id, reading),
  });
}

function readPeriodic(model: PeriodicMetricReaderConfigModel, id: string, reading: Reading): Reader {
  const limit = reading.parse(model, 'timeout', timeout);
  const batch = {
    delay: 0,
    maxBatchItems: reading.parse(model, 'max_export_batch_size/development', integer(1)),
  };
  const [preferences] = Object.values(model.exporter) as (ConsoleMetricExporterConfigModel | undefined)[];
  const temporality = preferences?.temporality_preference ?? undefined;
  return {
    exporter: readExporter(model.exporter, { id, signal: 'metrics', batch, timeout: limit }, reading),
    interval: reading.parse(model, 'interval', milliseconds(1)) ?? DEFAULTS.OTEL_METRIC_EXPORT_INTERVAL,
    timeout: limit,
    temporality: temporality === 'low_memory' ? 'lowmemory' : temporality,
    histograms: preferences?.default_histogram_aggregation ?? undefined,
  };
}

function readPull(model: PullMetricReaderConfigModel, id: string, reading: Reading): Reader {
  const exporter = reading.choose<PullMetricReaderConfigModel['exporter'], ExporterSettings>(model.exporter, {
    'prometheus/development': (settings) => ({
      type: 'prometheus' as const,
      id,
      batch: { delay: 0 },
      host: settings.host ?? DEFAULTS.OTEL_EXPORTER_PROMETHEUS_HOST,
      port: reading.parse(settings, 'port', integer(0, 65_535)) ?? DEFAULTS.OTEL_EXPORTER_PROMETHEUS_PORT,
      withoutScopeInfo: settings.scope_info_enabled === false,
      withoutTargetInfo: settings['target_info_enabled/development'] === false,
    }),
  });
  return { exporter };
}
