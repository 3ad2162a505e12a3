import { configurationCases } from './configuration-case.ts';
import { logs, metrics, spans } from './inputs.ts';

/** Each pipeline that the settings name exports to a file of the same name. */
function routing(name: string, inputs, settings: string, rest = {}) {
  const { signal } = inputs[0];
  const targets = new Set(settings.match(new RegExp(`(?<=${signal}/)\\w+`, 'g')));
  const pipelines = [...targets].map(
    (target) => `    ${signal}/${target}: { receivers: [routing], exporters: [file/${target}] }`,
  );
  const yaml = `connectors:
  routing:
${settings.replace(/^/gm, '    ')}
service:
  pipelines:
    ${signal}: { receivers: [otlp], exporters: [routing] }
${pipelines.join('\n')}`;
  return { name, yaml, inputs, ...rest };
}

const byTenantHeader = `default_pipelines: [logs/rest]
table:
  - { context: request, condition: 'request["X-Tenant"] == "acme"', pipelines: [logs/acme] }
  - { context: request, condition: 'request["x-tenant"] != "globex"', pipelines: [logs/others] }`;
const failing = (mode: string) => `${mode}
default_pipelines: [logs/rest]
table:
  - { context: log, condition: 'ParseJSON(body)["user"] == "u7"', pipelines: [logs/user] }
  - { context: log, condition: 'severity_number > 12', pipelines: [logs/loud] }`;

export default configurationCases([
  routing(
    'by resource, with a default',
    spans,
    `default_pipelines: [traces/rest]
table: [{ condition: 'attributes["tenant"] == "acme"', pipelines: [traces/acme, traces/audit] }]`,
  ),
  routing(
    'with no default',
    logs,
    `table: [{ context: log, condition: 'attributes["region"] == "east"', pipelines: [logs/east] }]`,
  ),
  routing(
    'the first route that moves wins',
    spans,
    `table:
  - { context: span, condition: 'status.code == STATUS_CODE_ERROR', pipelines: [traces/errors] }
  - { context: resource, condition: 'resource.attributes["tenant"] == "acme"', pipelines: [traces/acme] }`,
  ),
  routing(
    'copies go on to later routes and the default',
    logs,
    `default_pipelines: [logs/rest]
table:
  - { condition: 'attributes["tenant"] == "acme"', action: copy, pipelines: [logs/archive] }
  - { context: log, condition: 'severity_number >= SEVERITY_NUMBER_ERROR', action: move, pipelines: [logs/errors] }`,
  ),
  routing(
    'two copies to one pipeline',
    logs,
    `table:
  - { context: log, condition: 'severity_number > 12', action: copy, pipelines: [logs/a] }
  - { context: log, condition: 'severity_number > 16', action: copy, pipelines: [logs/a] }`,
  ),
  routing(
    'one condition twice',
    logs,
    `table:
  - { context: log, condition: 'severity_number > 12', action: copy, pipelines: [logs/a] }
  - { context: log, condition: 'severity_number > 12', action: copy, pipelines: [logs/b] }`,
  ),
  routing(
    'by metric and by data point',
    metrics,
    `default_pipelines: [metrics/rest]
table:
  - { context: metric, condition: 'unit == "By"', pipelines: [metrics/memory] }
  - { context: datapoint, condition: 'attributes["route"] == "/health"', pipelines: [metrics/health] }`,
  ),
  routing(
    'copied data points',
    metrics,
    `default_pipelines: [metrics/rest]
table: [{ context: datapoint, condition: 'attributes["route"] == "/orders"', action: copy, pipelines: [metrics/orders] }]`,
  ),
  routing(
    'statements',
    spans,
    `default_pipelines: [traces/rest]
table:
  - { statement: 'delete_key(attributes, "tenant") where attributes["tenant"] == "globex"', pipelines: [traces/globex] }
  - { context: span, statement: 'delete_matching_keys(attributes, "^user where|^user") where IsMatch(name, "^POST")', pipelines: [traces/posts] }
  - { context: span, statement: 'route() where kind == SPAN_KIND_CLIENT', pipelines: [traces/calls] }`,
  ),
  routing(
    'a statement that edits what it copies',
    logs,
    `default_pipelines: [logs/rest]
table: [{ context: log, action: copy, statement: 'delete_key(attributes, "region") where severity_number == 5', pipelines: [logs/a] }]`,
  ),
  routing(
    'a statement that edits data points',
    metrics,
    `default_pipelines: [metrics/rest]
table: [{ context: datapoint, statement: 'delete_key(attributes, "route") where value_int == 7', pipelines: [metrics/a] }]`,
  ),
  routing('a statement with no condition', logs, `table: [{ statement: route(), pipelines: [logs/all] }]`),
  routing('a request that matches', logs, byTenantHeader, { request: { 'x-tenant': 'acme' } }),
  routing('a request that differs', logs, byTenantHeader, { request: { 'X-Tenant': 'ACME' } }),
  routing('a request that matches no route', logs, byTenantHeader, { request: { 'X-Tenant': 'globex' } }),
  routing('a request without the key', logs, byTenantHeader),
  routing('ignored errors', logs, failing('error_mode: ignore')),
  routing('silent errors', logs, failing('error_mode: silent')),
  routing('errors that propagate', logs, failing(''), {
    differs: { row: 'Errors under `propagate`', ours: 'user: log1' },
  }),
  routing('no routes', logs, 'default_pipelines: [logs/rest]'),
  routing(
    'a condition and a statement',
    logs,
    `table: [{ condition: 'true', statement: route(), pipelines: [logs/a] }]`,
  ),
  routing(
    'a request statement',
    logs,
    `table: [{ context: request, statement: route(), pipelines: [logs/a] }]`,
  ),
  routing(
    'a request condition with more grammar',
    logs,
    `table: [{ context: request, condition: 'IsMatch(request["a"], "b")', pipelines: [logs/a] }]`,
  ),
  routing('an unknown action', logs, `table: [{ condition: 'true', action: clone, pipelines: [logs/a] }]`),
  routing(
    'a route to a pipeline that does not exist',
    logs,
    `default_pipelines: [logs/a]\ntable: [{ condition: 'true', pipelines: [traces/b] }]`,
  ),
  routing(
    'a default that does not exist',
    logs,
    `default_pipelines: [traces/b]\ntable: [{ condition: 'true', pipelines: [logs/a] }]`,
  ),
  routing(
    'an editor other than the deleting ones',
    logs,
    `table: [{ statement: 'set(attributes["a"], 1)', pipelines: [logs/a] }]`,
  ),
  routing(
    'a context of another signal',
    logs,
    `default_pipelines: [logs/rest]\ntable: [{ context: span, condition: 'name == "a"', pipelines: [logs/a] }]`,
  ),
  {
    name: 'one table for two signals cannot name the pipelines of both',
    inputs: [...logs, ...spans],
    yaml: `
      connectors:
        routing:
          table: [{ condition: 'true', pipelines: [logs/a, traces/a] }]
      service:
        pipelines:
          logs: { receivers: [otlp], exporters: [routing] }
          traces: { receivers: [otlp], exporters: [routing] }
          logs/a: { receivers: [routing], exporters: [file/a] }
          traces/a: { receivers: [routing], exporters: [file/a] }`,
  },
  {
    name: 'a routed branch changes nothing in the others',
    inputs: spans,
    yaml: `
      processors:
        transform: { trace_statements: ['delete_key(span.attributes, "user.email")', 'set(span.name, "hidden")'] }
      connectors:
        routing:
          default_pipelines: [traces/rest]
          table: [{ context: span, condition: 'status.code == 2', action: copy, pipelines: [traces/vendor, traces/own] }]
      service:
        pipelines:
          traces: { receivers: [otlp], exporters: [routing, file/all] }
          traces/vendor: { receivers: [routing], processors: [transform], exporters: [file/vendor] }
          traces/own: { receivers: [routing], exporters: [file/own] }
          traces/rest: { receivers: [routing], exporters: [file/rest] }`,
  },
]);
