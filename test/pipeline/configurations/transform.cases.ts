import { configurationCases } from './configuration-case.ts';
import { everything, logs, metrics, spans } from './inputs.ts';

const transform = (name: string, settings: string, inputs = everything, differs = undefined) => ({
  name,
  yaml: `processors:\n  transform:\n${settings.replace(/^/gm, '    ')}`,
  inputs,
  differs,
});

export default configurationCases([
  transform(
    'flat statements for each signal',
    `trace_statements:
  - delete_key(span.attributes, "user.email")
  - set(span.attributes["slow"], true) where span.end_time - span.start_time > Duration("500ms")
log_statements:
  - replace_pattern(log.body, "(password)=\\\\S+", "$$1=***")
metric_statements:
  - set(metric.name, "http.requests") where metric.name == "requests"`,
  ),
  transform(
    'flat statements share their context and cache',
    `log_statements:
  - merge_maps(log.cache, ParseJSON(log.body), "upsert") where IsMatch(log.body, "^\\\\{\\"user")
  - set(log.attributes["total"], log.cache["total"]) where log.cache["total"] != nil`,
    logs,
  ),
  transform(
    'a flat list runs in its innermost context',
    `trace_statements:
  - set(span.name, Concat([span.name, "!"], ""))
  - set(spanevent.attributes["span"], span.name)`,
    spans,
  ),
  transform(
    'groups with conditions',
    `log_statements:
  - conditions: [log.severity_number >= SEVERITY_NUMBER_ERROR, 'log.attributes["region"] == "west"']
    statements:
      - set(log.attributes["alert"], true)
      - set(log.severity_number, SEVERITY_NUMBER_TRACE)
      - set(log.attributes["still"], true)`,
    logs,
  ),
  transform(
    'groups with contexts and bare paths',
    `trace_statements:
  - { context: resource, statements: ['set(attributes["zone"], "eu")', 'delete_key(attributes, "replicas")'] }
  - { context: scope, statements: ['set(version, resource.attributes["tenant"])'] }
  - { context: SPAN, statements: ['set(attributes["zone"], resource.attributes["zone"]) where kind == 3'] }
  - { context: spanevent, statements: ['set(name, ToUpperCase(name))'] }`,
    spans,
  ),
  transform(
    'a resource statement runs once for its records',
    `log_statements: ['set(resource.attributes["tenant"], Concat([resource.attributes["tenant"], "x"], "-"))']`,
    logs,
  ),
  transform(
    'groups do not share a cache',
    `log_statements:
  - statements: ['set(log.cache["a"], 1)']
  - statements: ['set(log.attributes["a"], true) where log.cache["a"] == nil']`,
    logs,
  ),
  transform(
    'groups that share a cache',
    `log_statements:
  - { shared_cache: true, statements: ['set(log.cache["a"], 1)'] }
  - { shared_cache: true, statements: ['set(log.attributes["a"], log.cache["a"])'] }`,
    logs,
  ),
  transform(
    'a shared cache that holds a value of each record',
    `log_statements:
  - { shared_cache: true, statements: ['set(log.cache["a"], log.severity_text)'] }
  - { shared_cache: true, statements: ['set(log.body, log.cache["a"]) where log.severity_number == 5'] }`,
    logs,
    { row: '`shared_cache`', ours: 'out: log0{log.body = "DEBUG"} log1 log2 log3 log4' },
  ),
  transform(
    'data points',
    `metric_statements: ['set(datapoint.attributes["metric"], metric.name)']`,
    metrics,
  ),
  transform(
    'a later group sees new metrics',
    `metric_statements:
  - statements: ['extract_count_metric(true) where metric.name == "duration"']
  - statements: ['set(metric.description, "seen") where IsMatch(metric.name, "^duration")']`,
    metrics,
  ),
  transform(
    'an ignored error skips one statement',
    `log_statements:
  - set(log.attributes["user"], ParseJSON(log.body)["user"])
  - set(log.attributes["after"], 1)`,
    logs,
  ),
  transform(
    'an error that propagates from every record',
    `error_mode: silent
log_statements: [{ error_mode: propagate, statements: ['set(log.body, Len(log.severity_number))'] }]`,
    logs,
  ),
  transform(
    "a log's write to its resource",
    `log_statements: ['set(resource.attributes["alert"], true) where log.severity_number == 17']`,
    logs,
    { row: 'Resource writes', ours: 'out: log0 log1 log2{resource.attributes["alert"] = true} log3 log4' },
  ),
  transform('an empty group', `log_statements: [{ context: log, statements: [] }]`, logs),
  transform(
    'plain statements beside groups',
    `log_statements: ['set(log.body, 1)', { statements: ['set(log.body, 2)'] }]`,
  ),
  transform(
    'a context of another signal',
    `log_statements: [{ context: span, statements: ['set(name, "a")'] }]`,
  ),
  transform(
    'a function that the inferred context lacks',
    `metric_statements: ['convert_sum_to_gauge()', 'limit(datapoint.attributes, 1, [])']`,
  ),
  transform('an unknown function', `log_statements: ['sett(log.body, 1)']`),
  transform(
    'a misspelt key in a group',
    `log_statements: [{ condition: ['true'], statements: ['set(log.body, 1)'] }]`,
  ),
]);
