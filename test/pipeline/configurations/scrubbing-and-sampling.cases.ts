import { createHash } from 'node:crypto';
import { logFixture, spanFixture } from '../../reference/otlp-builders.ts';
import { configurationCases } from './configuration-case.ts';
import { everything, logs, metrics, spans } from './inputs.ts';

const START = 1_700_000_000_000_000_000n;
const shop = { resource: { attributes: { 'service.name': 'shop' } }, scope: { name: 'http' } };
const traceIds = Array.from({ length: 16 }, (_, index) => createHash('md5').update(`${index}`).digest('hex'));

/** Sixteen traces of a request and a query. Of every eight, one fails, one is slow and one is a health check. */
const traffic = spanFixture(
  'traffic',
  traceIds.flatMap((traceId, index) => {
    const [spanId, childId] = [`1${index}`, `2${index}`].map((id) => id.padStart(16, '0'));
    const times = (millis: number) => ({
      startTimeUnixNano: START,
      endTimeUnixNano: START + BigInt(millis * 1e6),
    });
    const attributes = {
      'url.path': index % 8 === 2 ? '/health' : '/orders',
      'user.id': `u${index}`,
      vip: index === 5,
    };
    return [
      {
        traceId,
        spanId: childId,
        parentSpanId: spanId,
        name: 'query',
        ...times(5),
        status: { code: index % 8 ? 0 : 2 },
      },
      { traceId, spanId, name: 'request', kind: 2, ...times(index % 8 === 1 ? 900 : 10), attributes },
    ];
  }),
  shop,
);
const trafficLogs = logFixture(
  'traffic',
  traceIds.map((traceId, index) => ({
    traceId,
    timeUnixNano: START + BigInt(index),
    severityNumber: index % 8 ? 9 : 17,
    body: 'served',
    attributes: { 'user.id': `u${index % 4}` },
  })),
  shop,
);

const processors = (name: string, yaml: string, inputs = everything, rest = {}) => ({
  name,
  yaml: `processors:\n${yaml.replace(/^/gm, '  ')}`,
  inputs,
  // The Collector answers before tail_sampling has stored the spans.
  wait: yaml.includes('tail_sampling') ? 250 : 0,
  ...rest,
});

const ERRORS = '{ name: errors, type: status_code, status_code: { status_codes: [ERROR] } }';
const SLOW = '{ name: slow, type: latency, latency: { threshold_ms: 500 } }';
const HEALTH =
  '{ name: health, type: string_attribute, string_attribute: { key: url.path, values: [/health] } }';

export default configurationCases([
  processors(
    'attributes: every action on every signal',
    `attributes:
  actions:
    - { key: env, action: insert, value: production }
    - { key: region, action: update, value: hidden }
    - { key: path, action: upsert, from_attribute: url.path }
    - { key: user.email, action: hash }
    - { key: route, action: extract, pattern: '^/(?P<page>\\w+)$' }
    - { key: status, action: convert, converted_type: string }
    - { pattern: '^url\\.', action: delete }`,
  ),
  processors(
    'attributes: values from the environment',
    `attributes:
  actions:
    - { key: release, action: insert, value: '\${env:RELEASE}' }
    - { key: zone, action: insert, value: '\${env:ZONE:-none}' }
    - { key: price, action: insert, value: $$5 }`,
    spans,
    { env: { RELEASE: '42' } },
  ),
  processors(
    'attributes: from the request',
    `attributes:
  actions:
    - { key: tenant, action: upsert, from_context: metadata.X-Tenant }
    - { key: bare, action: upsert, from_context: x-tenant }
    - { key: plan, action: upsert, from_context: metadata.x-plan, default_value: free }`,
    [...spans, ...logs],
    { request: { 'x-tenant': 'initech' } },
  ),
  processors(
    'attributes: include and exclude spans',
    `attributes:
  include: { match_type: strict, services: [shop] }
  exclude: { match_type: regexp, span_names: ['^GET'] }
  actions: [{ key: seen, action: insert, value: true }]`,
    spans,
  ),
  processors(
    'attributes: logs by severity',
    `attributes:
  include: { log_severity_number: { min: 13, match_undefined: true } }
  actions: [{ key: page, action: insert, value: true }]`,
    logs,
  ),
  processors(
    'attributes: metrics by name',
    `attributes:
  exclude: { match_type: regexp, metric_names: ['^queue'] }
  actions: [{ key: route, action: delete }]`,
    metrics,
  ),
  processors(
    'attributes: span properties in a logs pipeline',
    `attributes:
  include: { match_type: strict, span_names: [charge] }
  actions: [{ key: a, action: delete }]`,
    logs,
  ),
  processors(
    'resource: every signal',
    `resource:
  attributes:
    - { key: deployment.environment.name, action: upsert, value: staging }
    - { key: tenant, action: hash }
    - { key: replicas, action: convert, converted_type: double }`,
  ),
  processors(
    'resource: from the request, then matched',
    `resource:
  attributes: [{ key: tenant, action: upsert, from_context: metadata.x-tenant }]
attributes:
  include: { match_type: strict, resources: [{ key: tenant, value: initech }] }
  actions: [{ key: seen, action: insert, value: true }]`,
    spans,
    { request: { 'x-tenant': 'initech' } },
  ),
  processors(
    'redaction: a list of allowed keys',
    'redaction: { allowed_keys: [service.name, url.path, route], summary: info }',
  ),
  processors(
    'redaction: masked values and keys',
    `redaction:
  allow_all_keys: true
  blocked_values: ['password=\\S+', '\\w+@\\w+\\.com']
  blocked_key_patterns: [tenant]
  summary: debug`,
  ),
  processors(
    'redaction: a keyed hash',
    `redaction:
  allow_all_keys: true
  blocked_key_patterns: ['^user\\.', amount]
  redact_all_types: true
  hash_function: hmac-sha256
  hmac_key: \${env:KEY}`,
    spans,
    { env: { KEY: 'k'.repeat(32) } },
  ),
  {
    name: 'redaction: one branch only',
    yaml: `
      processors:
        redaction: { allowed_keys: [service.name], blocked_values: [hunter2] }
      service:
        pipelines:
          traces/vendor: { receivers: [otlp], processors: [redaction], exporters: [file/vendor] }
          traces/own: { receivers: [otlp], exporters: [file/own] }
          logs/vendor: { receivers: [otlp], processors: [redaction], exporters: [file/vendor] }
          logs/own: { receivers: [otlp], exporters: [file/own] }`,
    inputs: [...spans, ...logs],
  },
  processors(
    'probabilistic_sampler: spans and their logs',
    'probabilistic_sampler: { sampling_percentage: 30, hash_seed: 7 }',
    [traffic, trafficLogs],
  ),
  processors(
    'probabilistic_sampler: two in a row',
    `probabilistic_sampler/first: { mode: equalizing, sampling_percentage: 60 }
probabilistic_sampler/second: { mode: proportional, sampling_percentage: 50, sampling_precision: 2 }`,
    [traffic, trafficLogs],
  ),
  processors(
    'probabilistic_sampler: logs by user, and every error',
    `attributes:
  include: { log_severity_number: { min: 17 } }
  actions: [{ key: priority, action: insert, value: 100 }]
probabilistic_sampler:
  { sampling_percentage: 25, attribute_source: record, from_attribute: user.id, sampling_priority: priority }`,
    [trafficLogs],
  ),
  processors(
    'probabilistic_sampler: logs with no trace id',
    'probabilistic_sampler: { sampling_percentage: 100 }',
    logs,
  ),
  processors(
    'probabilistic_sampler: in a metrics pipeline',
    'probabilistic_sampler: { sampling_percentage: 5 }',
    metrics,
  ),
  processors(
    'tail_sampling: errors, slow traces and a share of the rest',
    `tail_sampling:
  decision_wait: 10s
  num_traces: 100_000
  policies:
    - ${ERRORS}
    - ${SLOW}
    - { name: rest, type: probabilistic, probabilistic: { sampling_percentage: 20 } }`,
    [traffic],
  ),
  processors(
    'tail_sampling: all but health checks',
    `tail_sampling:
  policies:
    - { name: all, type: always_sample }
    - { name: quiet, type: drop, drop: { drop_sub_policy: [${HEALTH}] } }`,
    [traffic],
  ),
  processors(
    'tail_sampling: conditions and combinations',
    `tail_sampling:
  policies:
    - { name: vip, type: boolean_attribute, boolean_attribute: { key: vip, value: true } }
    - name: quick
      type: and
      and:
        and_sub_policy:
          - { name: early, type: ottl_condition, ottl_condition: { span: ['IsMatch(attributes["user.id"], "^u[0-3]$")'] } }
          - { name: not slow, type: not, not: { not_sub_policy: ${SLOW} } }`,
    [traffic],
  ),
  processors(
    'tail_sampling: a composite',
    `tail_sampling:
  policies:
    - name: budget
      type: composite
      composite:
        max_total_spans_per_second: 100
        policy_order: [errors, slow]
        composite_sub_policy: [${ERRORS}, ${SLOW}]
        rate_allocation: [{ policy: errors, percent: 90 }, { policy: slow, percent: 1 }]`,
    [traffic],
  ),
  processors(
    'tail_sampling: between a transform and a redaction',
    `transform:
  trace_statements: ['set(span.status.code, STATUS_CODE_ERROR) where span.attributes["vip"] == true']
tail_sampling: { policies: [${ERRORS}] }
redaction: { allow_all_keys: true, blocked_key_patterns: [user], hash_function: sha3 }`,
    [traffic],
  ),
  processors('tail_sampling: in a logs pipeline', `tail_sampling: { policies: [${ERRORS}] }`, logs),
  {
    name: 'tail_sampling: one branch only',
    yaml: `
      processors:
        tail_sampling/errors: { policies: [${ERRORS}] }
        tail_sampling/slow: { policies: [${SLOW}] }
      service:
        pipelines:
          traces/errors: { receivers: [otlp], processors: [tail_sampling/errors], exporters: [file/errors] }
          traces/slow: { receivers: [otlp], processors: [tail_sampling/slow], exporters: [file/slow] }`,
    inputs: [traffic],
    wait: 250,
  },
]);
