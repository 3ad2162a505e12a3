/** Keyed without underscores, which the Collector's newer names add. */
const ADVICE: ReadonlyMap<string, string> = new Map([
  ['processor k8sattributes', 'Remove it, and pass what it adds in OTEL_RESOURCE_ATTRIBUTES.'],
  ['processor resourcedetection', 'Remove it, and name the detectors in OTEL_NODE_RESOURCE_DETECTORS.'],
  [
    'processor cumulativetodelta',
    'Remove it, and set OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE=delta.',
  ],
  ['processor groupbytrace', 'Remove it: spans wait for their trace wherever a rule needs that.'],
  ['processor metricstransform', 'Write its rules as metric_statements of transform.'],
  ['processor span', 'Write its rules as trace_statements of transform.'],
  ['exporter logging', 'Use debug, which replaced it.'],
  ['exporter prometheus', 'Remove the metrics pipeline, and set OTEL_METRICS_EXPORTER=prometheus.'],
  ['exporter zipkin', 'Remove the traces pipeline, and set OTEL_TRACES_EXPORTER=zipkin.'],
]);

/** What to do in place of a common Collector component that does not run here. */
export function adviceOn(noun: string, type: string): string | undefined {
  return ADVICE.get(`${noun} ${type.replaceAll('_', '')}`);
}
