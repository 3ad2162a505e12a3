import type {
  ConsoleMetricExporterConfigModel,
  MeterProviderConfigModel,
  PeriodicMetricReaderConfigModel,
  PullMetricExporterConfigModel,
} from '@opentelemetry/configuration';
import type { ExporterSettings } from '../exporter-settings.ts';
import type { Values } from '../variables/index.ts';
import { integer, milliseconds, timeout } from '../variables/types.ts';
import type { ReaderGroup } from './effective-config.ts';
import { DEFAULTS, readExporter } from './exporters.ts';
import type { Reading } from './reading.ts';

/** Readers with the same settings share one collection. */
export function readReaders(provider: MeterProviderConfigModel | undefined, reading: Reading): ReaderGroup[] {
  const groups = new Map<string, ReaderGroup>();
  for (const model of provider?.readers ?? []) {
    const id = reading.nameOf(model);
    const reader = reading.choose<typeof model, ReaderGroup>(model, {
      periodic: (periodic) => readPeriodic(periodic, id, reading),
      pull: (pull) => readPull(pull.exporter, id, reading),
    });
    if (!reader) continue;
    const key = JSON.stringify(reader.values);
    groups.set(key, { ...reader, exporters: [...(groups.get(key)?.exporters ?? []), ...reader.exporters] });
  }
  return [...groups.values()];
}

export function readExemplarFilter(
  provider: MeterProviderConfigModel | undefined,
  reading: Reading,
): Values['OTEL_METRICS_EXEMPLAR_FILTER'] | undefined {
  const filter = provider?.exemplar_filter ?? undefined;
  if (filter && filter !== 'always_off' && provider?.views?.length)
    reading.warn(reading.pathOf(provider, 'exemplar_filter'), 'with views, no exemplars are kept');
  return filter;
}

function readPeriodic(model: PeriodicMetricReaderConfigModel, id: string, reading: Reading): ReaderGroup {
  const limit = reading.parse(model, 'timeout', timeout);
  const batch = {
    delay: 0,
    maxBatchItems: reading.parse(model, 'max_export_batch_size/development', integer(1)),
  };
  const [preferences] = Object.values(model.exporter) as (ConsoleMetricExporterConfigModel | undefined)[];
  const temporality = preferences?.temporality_preference ?? 'cumulative';
  const exporter = readExporter(model.exporter, { id, signal: 'metrics', batch, timeout: limit }, reading);
  return {
    exporters: exporter ? [exporter] : [],
    values: {
      OTEL_METRIC_EXPORT_INTERVAL:
        reading.parse(model, 'interval', milliseconds(1)) ?? DEFAULTS.OTEL_METRIC_EXPORT_INTERVAL,
      OTEL_METRIC_EXPORT_TIMEOUT: limit ?? DEFAULTS.OTEL_METRIC_EXPORT_TIMEOUT,
      OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE:
        temporality === 'low_memory' ? 'lowmemory' : temporality,
      OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION:
        preferences?.default_histogram_aggregation ?? 'explicit_bucket_histogram',
    },
  };
}

function readPull(model: PullMetricExporterConfigModel, id: string, reading: Reading): ReaderGroup {
  const exporter = reading.choose<PullMetricExporterConfigModel, ExporterSettings>(model, {
    'prometheus/development': (settings) => ({
      type: 'prometheus',
      id,
      batch: { delay: 0 },
      host: settings.host ?? DEFAULTS.OTEL_EXPORTER_PROMETHEUS_HOST,
      port: reading.parse(settings, 'port', integer(0, 65_535)) ?? DEFAULTS.OTEL_EXPORTER_PROMETHEUS_PORT,
      withoutScopeInfo: settings.scope_info_enabled === false,
      withoutTargetInfo: settings['target_info_enabled/development'] === false,
    }),
  });
  return { exporters: exporter ? [exporter] : [], values: {} };
}
