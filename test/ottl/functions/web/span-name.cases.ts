import { log } from '../../../reference/fixtures.ts';
import { type Fields, spanFixture } from '../../../reference/otlp-builders.ts';
import { statements } from '../../../reference/ottl-cases.ts';

const KINDS = { unspecified: 0, internal: 1, server: 2, client: 3, producer: 4, consumer: 5 };

function spansOf(kinds: (keyof typeof KINDS)[], attributeSets: Fields[]) {
  return attributeSets.flatMap((attributes) =>
    kinds.map((kind) =>
      spanFixture(`${kind} ${JSON.stringify(attributes)}`, { name: 'old', kind: KINDS[kind], attributes }),
    ),
  );
}

const http = { 'http.request.method': 'GET', 'http.route': '/route', 'url.template': '/template' };
const rpc = { 'rpc.system.name': 'grpc', 'rpc.service': 'Cart', 'rpc.method': 'Add' };
const database = {
  'db.system.name': 'postgresql',
  'db.operation.name': 'SELECT',
  'db.collection.name': 'carts',
};
const messaging = {
  'messaging.system': 'kafka',
  'messaging.operation.name': 'send',
  'messaging.destination.name': 'orders',
};
const address = { 'server.address': 'host', 'server.port': 99 };
const pg = { 'db.system.name': 'pg' };
const select = { ...pg, 'db.operation.name': 'SELECT' };
const kafka = { 'messaging.system': 'kafka' };
const send = { ...kafka, 'messaging.operation.name': 'send' };

const spans = [
  ...spansOf(
    ['unspecified', 'internal', 'server', 'client', 'producer', 'consumer'],
    [http, rpc, database, messaging],
  ),
  ...spansOf(
    ['server', 'client'],
    [
      {},
      { 'http.method': 'GET' },
      { 'http.route': '/route' },
      { ...http, 'http.method': 'PUT' },
      { ...http, 'http.request.method': '_OTHER' },
      { ...http, 'http.request.method': '' },
      { ...http, 'http.route': '', 'url.template': '' },
      { ...http, 'http.request.method': 1, 'http.route': 2.5, 'url.template': ['a'] },
      { ...messaging, ...database, ...rpc, ...http },
      { ...messaging, ...database, ...rpc },
      { ...messaging, ...database },
    ],
  ),
  ...spansOf(
    ['client'],
    [
      { 'rpc.system': 'grpc' },
      { 'rpc.system': 'grpc', 'rpc.method': 'Add' },
      { 'rpc.system': 'grpc', 'rpc.service': 'Cart' },
      { 'rpc.system': 'grpc', 'rpc.grpc.service': 'Cart', 'rpc.grpc.method': 'Add' },
      { 'rpc.service': 'Cart', 'rpc.method': 'Add' },
      { ...rpc, 'rpc.method': 'Cart/Add' },
      { ...rpc, 'rpc.method': '_OTHER' },
      { ...rpc, 'rpc.method': '' },
      { ...rpc, 'rpc.service': '' },
      { 'rpc.system': '' },
      { ...rpc, 'rpc.system.name': '' },
      pg,
      select,
      { ...pg, ...address },
      { ...select, ...address },
      { ...select, 'server.address': 'host' },
      { ...select, 'server.port': 99 },
      { ...database, 'db.query.summary': 'summary' },
      { ...database, 'db.query.summary': '' },
      { ...database, 'db.namespace': 'shop' },
      { ...database, 'db.stored_procedure.name': 'proc' },
      { ...select, 'db.stored_procedure.name': 'proc', 'db.namespace': 'shop' },
      { ...select, 'db.namespace': 'shop', ...address },
      { ...pg, 'db.collection.name': 'carts' },
      { ...pg, 'db.namespace': 'shop' },
      { 'db.system': 'pg', 'db.operation': 'SELECT', 'db.name': 'shop' },
      { ...select, 'db.sql.table': 'carts' },
      { 'db.operation.name': 'SELECT' },
      { 'db.query.summary': 'summary' },
      { ...database, 'db.operation.name': '' },
      { ...database, 'db.collection.name': '', 'db.namespace': 'shop' },
      { ...database, 'db.system.name': '' },
    ],
  ),
  ...spansOf(
    ['producer'],
    [
      kafka,
      send,
      { ...kafka, 'messaging.destination.name': 'orders' },
      { ...send, ...address },
      { ...kafka, ...address },
      { ...send, 'server.address': 'host' },
      { ...messaging, 'messaging.destination.template': 'orders.{id}' },
      { ...messaging, 'messaging.destination.temporary': true },
      { ...messaging, 'messaging.destination.anonymous': true },
      { ...messaging, 'messaging.destination.temporary': false },
      { ...messaging, 'messaging.destination.temporary': 'true' },
      {
        ...messaging,
        'messaging.destination.temporary': true,
        'messaging.destination.anonymous': true,
        'messaging.destination.template': 't',
      },
      { ...messaging, 'messaging.destination.temporary': true, 'messaging.destination.anonymous': true },
      { ...send, 'messaging.destination.temporary': true },
      { ...kafka, 'messaging.operation': 'publish', 'messaging.destination': 'orders' },
      { ...kafka, 'messaging.operation.type': 'send' },
      { 'messaging.operation.name': 'send' },
      { ...messaging, 'messaging.operation.name': '' },
      { ...messaging, 'messaging.destination.name': '', ...address },
      { ...messaging, 'messaging.destination.template': '' },
      { ...messaging, 'messaging.system': '' },
    ],
  ),
];

const renamed = spanFixture('renamed', { name: 'old', kind: 2, attributes: { ...http, was: 1 } });
const compliant = spanFixture('compliant', { name: 'GET /route', kind: 2, attributes: http });

export default [
  ...statements(spans, ['set_semconv_span_name("1.43.0")']),
  ...statements(
    spansOf(
      ['server'],
      [
        rpc,
        { ...rpc, 'rpc.method': 'Cart/Add' },
        { 'rpc.system': 'grpc', 'rpc.service': 'Cart', 'rpc.method': 'Add' },
      ],
    ),
    ['set_semconv_span_name("1.37.0")'],
  ),
  ...statements(
    [renamed, compliant],
    [
      'set_semconv_span_name("1.40.0", "original")',
      'set_semconv_span_name("1.40.0", "was")',
      'set_semconv_span_name("1.40.0", "")',
    ],
  ),
  ...statements(renamed, [
    ...[
      '"1.36.0"',
      '"1.44.0"',
      '"1.43.1"',
      '"1.38.5"',
      '"1.40"',
      '"v1.40.0"',
      '"1.40.0-rc1"',
      '"1.37.0-rc1"',
      '"1.43.0+build"',
      '"1.040.0"',
      '"latest"',
      '""',
      'nil',
      '1.4',
      '',
    ].map((version) => `set_semconv_span_name(${version})`),
    { rule: 'set_semconv_span_name("1.40.0")', context: 'spanevent' },
  ]),
  ...statements(log, ['set_semconv_span_name("1.40.0")']),
];
