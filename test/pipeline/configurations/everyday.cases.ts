// Files of the kinds that teams run: a chart's default, quick-starts, and rules copied from older guides.
import { configurationCases } from './configuration-case.ts';
import { everything, logs, metrics, spans } from './inputs.ts';

const processors = (name: string, yaml: string, inputs = everything, rest = {}) => ({
  name,
  yaml: `processors:\n${yaml.replace(/^/gm, '  ')}`,
  inputs,

  ...rest,
});

export default configurationCases([
  processors(
    'a chart with values from the environment',
    `memory_limiter: { check_interval: 5s, limit_percentage: 80, spike_limit_percentage: 25 }
resource:
  attributes:
    - { key: k8s.pod.name, value: "\${env:POD}", action: upsert }
    - { key: service.version, value: "\${env:VERSION}", action: insert }
    - key: build
      value: \${env:BUILD}
      action: insert
    - { key: zone, value: "zone-\${env:BUILD}", action: insert }
    - { key: cluster, from_attribute: tenant, action: insert }
    - { key: debug, value: yes, action: insert }
batch: {}`,
    everything,
    { env: { POD: 'shop-7d9f', VERSION: '1.10', BUILD: '0123' } },
  ),
  processors(
    'a quick-start that truncates and limits',
    `transform:
  error_mode: ignore
  trace_statements:
    - context: span
      statements:
        - truncate_all(attributes, 4)
        - truncate_all(resource.attributes, 4095)
        - limit(attributes, 1, ["status"])
  log_statements:
    - context: log
      statements:
        - truncate_all(attributes, 2)
batch: { send_batch_max_size: 100, send_batch_size: 10, timeout: 100ms }`,
  ),
  processors(
    'JSON bodies become attributes',
    `transform:
  error_mode: ignore
  log_statements:
    - context: log
      conditions: ['IsString(body) and IsMatch(body, "^\\\\{")']
      statements:
        - merge_maps(cache, ParseJSON(body), "upsert")
        - flatten(cache)
        - merge_maps(attributes, cache, "insert")
        - set(body, cache["user"])
    - context: log
      statements:
        - set(severity_text, "INFO") where severity_number == 0
        - set(attributes["level"], ConvertCase(severity_text, "lower"))
        - replace_pattern(body, "password=(\\\\S)\\\\S+", "password=$$1***")
        - set(attributes["loki.resource.labels"], "service.name, tenant")`,
    logs,
    { unordered: true },
  ),
  processors(
    'span statuses and names are mended',
    `transform:
  trace_statements:
    - set(span.status.code, STATUS_CODE_UNSET) where span.attributes["status"] >= 400 and span.attributes["status"] < 600
    - set(span.name, Concat([span.attributes["db.system"], span.name], " ")) where span.attributes["db.system"] != nil
    - replace_match(span.name, "GET /*", "GET /{page}")
    - set(span.attributes["slow"], true) where span.end_time - span.start_time > Duration("100ms")
    - set(span.attributes["ms"], (span.end_time_unix_nano - span.start_time_unix_nano) / 1000000)
    - replace_all_patterns(span.attributes, "key", "^user\\\\.(.*)", "enduser.$$1")
    - replace_all_patterns(span.attributes, "value", "^(.+)@example.com$$", "$$1", SHA256)`,
    spans,
  ),
  processors(
    'resource attributes become metric labels',
    `filter/old:
  metrics:
    exclude: { match_type: regexp, metric_names: ['heap\\..*'] }
transform:
  metric_statements:
    - context: datapoint
      statements:
        - set(attributes["service"], resource.attributes["service.name"])
        - delete_key(attributes, "route")
    - context: metric
      statements:
        - set(name, Concat(["app", name], "."))
        - aggregate_on_attributes("sum", ["service"]) where type == METRIC_DATA_TYPE_SUM
        - extract_count_metric(true) where name == "app.duration"
    - context: resource
      statements:
        - keep_keys(attributes, ["service.name"])`,
    metrics,
  ),
  processors(
    'older filters by severity and body',
    `filter/severity:
  logs:
    include:
      severity_number: { min: INFO, match_undefined: true }
filter/bodies:
  logs:
    exclude: { match_type: regexp, bodies: ['.*password.*'] }`,
    logs,
  ),
  processors(
    'empty lists and blocks that a template leaves',
    `batch:
filter/empty: { error_mode: ignore, traces: { span: [] }, logs: { log_record: }, metrics: {} }
transform/empty: { trace_statements: [], log_statements: [{ context: log, statements: [] }] }`,
  ),
  processors(
    'a block scalar holds a long rule',
    `filter:
  traces:
    span:
      - |
        attributes["url.path"] == "/health" or
        (resource.attributes["service.name"] == "bank"
          and name == "refund")
    spanevent:
      - >-
        name ==
        "retry"`,
    spans,
  ),
  processors(
    'a compliance guide masks and hashes',
    `attributes/secrets:
  include: { match_type: strict, services: [shop] }
  actions:
    - { key: user.email, pattern: '^(?P<name>.*)@(?P<domain>.*)$$', action: extract }
    - { pattern: '^(name|user\\..*)$$', action: hash }
    - { key: status, action: convert, converted_type: string }
redaction:
  allow_all_keys: true
  blocked_key_patterns: ['.*token.*', 'db\\..*']
  blocked_values: ['password=\\w+']
  summary: info`,
    spans,
    { unordered: true },
  ),
]);
