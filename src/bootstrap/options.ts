import type { Attributes, TextMapPropagator } from '@opentelemetry/api';
import type { Instrumentation } from '@opentelemetry/instrumentation';
import type { ResourceDetector } from '@opentelemetry/resources';
import type { LogRecordExporter, LogRecordProcessor } from '@opentelemetry/sdk-logs';
import type { PushMetricExporter, ViewOptions } from '@opentelemetry/sdk-metrics';
import type { IdGenerator, Sampler, SpanExporter, SpanProcessor } from '@opentelemetry/sdk-trace';
import type { InstrumentationOptions } from '../instrumentation/selection.ts';

export interface StartOptions {
  /** `OTEL_SERVICE_NAME` wins over it. */
  serviceName?: string;
  /** `OTEL_RESOURCE_ATTRIBUTES` wins over them. */
  resourceAttributes?: Attributes;
  resourceDetectors?: readonly ResourceDetector[];
  /** Options for the built-in instrumentations, by name: `{ http: { … }, fs: { enabled: true } }`. */
  instrumentationOptions?: InstrumentationOptions;
  /** Further instrumentations. One with the name of a built-in one replaces it. */
  instrumentations?: readonly Instrumentation[];
  /** In place of `OTEL_TRACES_SAMPLER`. */
  sampler?: Sampler;
  /** In place of `OTEL_PROPAGATORS`. */
  propagator?: TextMapPropagator;
  idGenerator?: IdGenerator;
  /** `onStart` and `onEnding` see every recording span; `onEnd` sees what has passed the rules. */
  spanProcessors?: readonly SpanProcessor[];
  /** They see what has passed the rules. */
  logRecordProcessors?: readonly LogRecordProcessor[];
  /** These three get what has passed the rules, besides the exporters that the environment names. */
  spanExporters?: readonly SpanExporter[];
  logRecordExporters?: readonly LogRecordExporter[];
  metricExporters?: readonly PushMetricExporter[];
  /** With views, metrics are aggregated by upstream's SDK. */
  views?: readonly ViewOptions[];
}
