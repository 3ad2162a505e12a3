import { type Fixture, logFixture, spanFixture } from '../../test/reference/otlp-builders.ts';

const surroundings = {
  resource: {
    attributes: {
      'service.name': 'orders',
      'service.version': '4.2.0',
      'deployment.environment.name': 'production',
    },
  },
  scope: { name: '@opentelemetry/instrumentation-http' },
};

const span = spanFixture(
  'span',
  {
    traceId: '5b8efff798038103d269b633813fc60c',
    spanId: 'eee19b7ec3c1b174',
    name: 'GET /api/orders/:id',
    kind: 2,
    startTimeUnixNano: 1700000000123456789n,
    endTimeUnixNano: 1700000000135456789n,
    attributes: {
      'http.request.method': 'GET',
      'url.scheme': 'https',
      'url.path': '/api/orders/84213',
      'url.full': 'https://shop.example.com/api/orders/84213?expand=items&token=9f8a7b6c5d4e&lang=en',
      'server.address': 'shop.example.com',
      'client.address': '203.0.113.7',
      'user_agent.original': 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
      'http.request.header.authorization': 'Bearer 0123456789abcdef',
      'http.route': '/api/orders/:id',
      'http.response.status_code': 200,
      'user.email': 'customer@example.com',
    },
  },
  surroundings,
);

const logOf = (name: string, body: string): Fixture =>
  logFixture(
    name,
    { severityNumber: 9, severityText: 'INFO', body, attributes: { module: 'payments', attempt: 1 } },
    surroundings,
  );

const textLog = logOf(
  'text',
  'order 84213 paid by customer@example.com with card 4111-1111-1111-1111 in 182 ms',
);
const jsonLog = logOf(
  'json',
  JSON.stringify({
    level: 'info',
    message: 'order paid',
    order: { id: 84213, total: 59.9, items: ['book', 'pen'] },
    retry: false,
  }),
);

export interface Rule {
  name: string;
  fixture: Fixture;
  condition?: string;
  statements?: string[];
}

export const RULES: Rule[] = [
  { name: 'equality', fixture: span, condition: 'span.attributes["http.route"] == "/health"' },
  {
    name: 'three comparisons',
    fixture: span,
    condition:
      'span.kind == SPAN_KIND_SERVER and span.attributes["http.response.status_code"] < 400 and resource.attributes["service.name"] == "orders"',
  },
  { name: 'severity', fixture: textLog, condition: 'log.severity_number < SEVERITY_NUMBER_WARN' },
  { name: 'duration', fixture: span, condition: 'span.end_time - span.start_time < Duration("5ms")' },
  {
    name: 'anchored regex',
    fixture: span,
    condition: 'IsMatch(span.attributes["url.path"], "^/(health|ready|metrics)$")',
  },
  {
    name: 'searching regex',
    fixture: span,
    condition: 'IsMatch(span.attributes["user_agent.original"], "(?i)bot|crawler|kube-probe")',
  },
  {
    name: 'set where',
    fixture: span,
    statements: [
      'set(span.attributes["tier"], "gold") where resource.attributes["deployment.environment.name"] == "production"',
    ],
  },
  {
    name: 'delete keys',
    fixture: span,
    statements: ['delete_matching_keys(span.attributes, "authorization|cookie|password")'],
  },
  {
    name: 'redact a token',
    fixture: span,
    statements: ['replace_pattern(span.attributes["url.full"], "token=[^&]*", "token=***")'],
  },
  {
    name: 'redact cards and emails',
    fixture: textLog,
    statements: [
      String.raw`replace_pattern(log.body, "\\b(?:\\d{4}-){3}(\\d{4})\\b", "****-$1")`,
      String.raw`replace_pattern(log.body, "[\\w.+-]+@[\\w.-]+", "<email>")`,
    ],
  },
  {
    name: 'hash a value',
    fixture: span,
    statements: ['set(span.attributes["user.email"], SHA256(span.attributes["user.email"]))'],
  },
  {
    name: 'parse JSON',
    fixture: jsonLog,
    statements: ['merge_maps(log.attributes, ParseJSON(log.body), "upsert") where HasPrefix(log.body, "{")'],
  },
];
