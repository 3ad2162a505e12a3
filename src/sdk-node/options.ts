import type { ContextManager, TextMapPropagator } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import type { LogRecordProcessor } from '@opentelemetry/sdk-logs';
import type { IMetricReader } from '@opentelemetry/sdk-metrics';
import type { Sampler, SpanExporter, SpanProcessor } from '@opentelemetry/sdk-trace';

/** The options of `NodeSDK` that concern us. The others pass through. */
export interface NodeSdkOptions {
  traceExporter?: SpanExporter;
  spanProcessors?: SpanProcessor[];
  logRecordProcessors?: LogRecordProcessor[];
  metricReaders?: IMetricReader[];
  sampler?: Sampler;
  textMapPropagator?: TextMapPropagator | null;
  resource?: Resource;
  serviceName?: string;
  /** Ours takes its place, since the guards are part of it. */
  contextManager?: never;
}

/** Every signal is there, so that `NodeSDK` adds no exporter of its own. */
export interface RuledOptions {
  contextManager: ContextManager;
  textMapPropagator: TextMapPropagator | null;
  sampler: Sampler;
  spanProcessors: SpanProcessor[];
  logRecordProcessors: LogRecordProcessor[];
  metricReaders: IMetricReader[];
}

/** Options whose data an older `NodeSDK` would export around the rules, or that we would have to ignore. */
export function checkOptions(options: NodeSdkOptions): void {
  for (const name of ['spanProcessor', 'logRecordProcessor', 'metricReader'])
    if ((options as Record<string, unknown>)[name])
      throw new TypeError(`withRules() takes ${name}s, a list, in place of ${name}.`);
  if (options.contextManager)
    throw new TypeError('withRules() brings its own contextManager. Leave yours out.');
  if (options.traceExporter && options.spanProcessors)
    throw new TypeError(
      'NodeSDK ignores traceExporter beside spanProcessors. Give withRules() one of the two.',
    );
}
