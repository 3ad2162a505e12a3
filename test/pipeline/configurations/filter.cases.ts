import { configurationCases } from './configuration-case.ts';
import { everything, logs, metrics, spans } from './inputs.ts';

const filter = (name: string, settings: string, inputs = everything, differs = undefined) => ({
  name,
  yaml: `processors:\n  filter:\n${settings.replace(/^/gm, '    ')}`,
  inputs,
  differs,
});

export default configurationCases([
  filter('no settings', ''),
  filter(
    'one list for each signal, by context',
    `traces: { span: ['attributes["url.path"] == "/health"', 'name == "refund"'] }
logs: { log_record: [severity_number < SEVERITY_NUMBER_INFO] }
metrics: { metric: ['type == METRIC_DATA_TYPE_HISTOGRAM'] }`,
  ),
  filter(
    'resource lists',
    `traces: { resource: ['attributes["tenant"] == "globex"'] }
logs: { resource: ['attributes["tenant"] == "acme"'] }
metrics: { resource: ['attributes["replicas"] == 3'] }`,
  ),
  filter('prefixed paths in a list by context', `traces: { span: ['span.name == "charge"'] }`, spans),
  filter('span events', `traces: { spanevent: ['name == "retry"'] }`, spans),
  filter('every span event', `traces: { spanevent: ['true'] }`, spans),
  filter('data points', `metrics: { datapoint: ['attributes["route"] == "/health"'] }`, metrics),
  filter('functions for metrics', `metrics: { metric: ['HasAttrOnDatapoint("route", "/orders")'] }`, metrics),
  filter(
    'inferred contexts',
    `trace_conditions: ['spanevent.name == "exception"', 'scope.name == "queue"', 'span.kind == SPAN_KIND_CLIENT']
log_conditions: ['IsMatch(log.body, "password")', 'resource.attributes["tenant"] == "globex"']
metric_conditions: ['metric.name == "requests" and datapoint.value_int == 5', 'metric.unit == "By"']`,
  ),
  filter(
    'a span condition sees the events that a later context drops',
    `trace_conditions: ['spanevent.name == "retry"', 'Len(span.events) == 1']`,
    spans,
  ),
  filter(
    'groups run in order',
    `metric_conditions:
  - conditions: ['datapoint.value_int == 5']
  - conditions: ['Len(metric.data_points) == 1 and metric.name == "requests"']`,
    metrics,
  ),
  filter(
    'groups with a context',
    `trace_conditions:
  - { context: span, conditions: ['IsRootSpan() and name == "charge"'] }
  - { context: spanevent, conditions: ['attributes["attempt"] == 1'] }`,
    spans,
  ),
  filter(
    'errors are ignored by default',
    `log_conditions: ['Len(log.attributes["code"]) > 0', 'log.body == "slow"']`,
    logs,
  ),
  filter(
    "a group's error mode overrides the processor's",
    `error_mode: propagate
log_conditions: [{ error_mode: silent, conditions: ['ParseJSON(log.body)["user"] == "u7"'] }]`,
    logs,
  ),
  filter(
    'an error that propagates from every record',
    `error_mode: propagate\nlog_conditions: ['Len(log.severity_number) > 0']`,
    logs,
  ),
  filter(
    'an error that propagates from one record',
    `error_mode: PROPAGATE\nlog_conditions: ['log.severity_number == 9 and Len(log.severity_number) > 0']`,
    logs,
    {
      row: 'Errors under `propagate`',
      ours: 'out: log0 log2 log3 log4',
    },
  ),
  filter('dropping a parent', `trace_conditions: ['span.name == "POST /orders"']`, spans, {
    row: 'Orphans',
    ours: 'out: span0 span2{no span.parentSpanId} span3 span4',
  }),
  filter(
    'spans to exclude',
    `spans: { exclude: { match_type: regexp, span_names: ['^GET', 'SELECT'] } }`,
    spans,
  ),
  filter(
    'spans to include and exclude',
    `spans:
  include: { match_type: strict, services: [bank] }
  exclude: { match_type: strict, attributes: [{ key: amount }] }`,
    spans,
  ),
  filter(
    'metric names to include',
    `metrics: { include: { match_type: regexp, metric_names: ['\\.'] } }`,
    metrics,
  ),
  filter(
    'metrics to exclude by name and resource',
    `metrics:
  exclude: { match_type: strict, metric_names: [requests, idle], resource_attributes: [{ key: tenant, value: globex }] }`,
    metrics,
  ),
  filter(
    'metrics to include by resource',
    `metrics: { include: { match_type: regexp, resource_attributes: [{ key: tenant, value: '^ac' }] } }`,
    metrics,
  ),
  filter('logs to include by severity', `logs: { include: { severity_number: { min: warn } } }`, logs),
  filter(
    'logs to include by severity, with undefined ones',
    `logs: { include: { match_type: strict, severity_number: { min: '17', match_undefined: true } } }`,
    logs,
  ),
  filter('logs to exclude by body', `logs: { exclude: { match_type: regexp, bodies: [miss, audit] } }`, logs),
  filter(
    'logs to include by attributes and severity text',
    `logs:
  include:
    match_type: strict
    severity_texts: [DEBUG, INFO]
    record_attributes: [{ key: region, value: east }]
    resource_attributes: [{ key: replicas, value: 3 }]`,
    logs,
  ),
  filter(
    'an empty include',
    `logs: { include: { match_type: strict } }\nmetrics: { include: { match_type: strict } }`,
    [...logs, ...metrics],
  ),
  filter(
    'old and new lists for one signal',
    `traces: { span: ['true'] }\ntrace_conditions: ['span.name == "a"']`,
  ),
  filter(
    'old and new lists for different signals',
    `traces: { span: ['true'] }\nlog_conditions: ['log.body == "slow"']`,
  ),
  filter(
    'include beside conditions',
    `logs: { log_record: ['true'], include: { match_type: strict, bodies: [a] } }`,
  ),
  filter(
    'plain conditions beside groups',
    `log_conditions: ['log.body == "a"', { conditions: ['log.body == "b"'] }]`,
  ),
  filter('a condition with no context to infer', `trace_conditions: ['name == "a"']`),
  filter('a path of another signal', `trace_conditions: ['log.body == "a"']`),
  filter('a misspelt list', `traces: { spans: ['true'] }`),
  filter('a condition that YAML reads as a boolean', `traces: { span: [true] }`),
  filter('one condition in place of a list', `traces: { span: 'name == "charge"' }`, spans),
  filter('an unknown error mode', `error_mode: skip`),
]);
