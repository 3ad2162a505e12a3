import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { logFixture, metricFixture, spanFixture } from '../../reference/otlp-builders.ts';
import { describeAnswer } from '../../reference/outcome.ts';
import { stepCases } from './step-cases.ts';

const enable = (...dialects: string[]) =>
  dialects.map((name) => `${name}: {enabled: true, attributes: [query]}`).join(', ');
const settings = (sanitizer: string, rest = 'allow_all_keys: true') =>
  `${rest}, db_sanitizer: {${sanitizer}}`;
const EVERY_DIALECT = enable('sql', 'redis', 'valkey', 'memcached', 'mongo');

const calls = (name: string, system: string, queries: string[]) =>
  spanFixture(
    name,
    queries.map((query) => ({ attributes: { 'db.system.name': system, query } })),
  );

const SQL = [
  "SELECT * FROM users WHERE id = 5 AND name='bob'",
  'select a from t where c in (1,2,3) and d=$1 -- 4\n and e=? /* 5 */',
  "INSERT INTO events_2024 (a, b) VALUES (-1.5e3, 'it''s'), (0x1F, E'a\\'b')",
  'SELECT "a1", `b2`, md5(c) FROM t1 WHERE y IS NULL AND z = TRUE AND n = @p1 AND m = :m1;',
  "UPDATE t SET e = $$x$$, f = $tag$y$tag$ WHERE j->>'k' = 'v' AND j #> '{a}' > 3 - 1 LIMIT 10",
  "CREATE FUNCTION f() AS $func$ SELECT 1, 'a' $func$",
  "SELECT 'unterminated",
  '  SELECT\t1  ',
];
const COMMANDS =
  `APPEND AUTH BITFIELD CONFIG DEL EVAL GEOADD GEODIST GEOHASH GEOPOS GEORADIUSBYMEMBER GET GETSET HELLO HMSET HSET
  HSETNX LINSERT LPUSH LPUSHX LREM LSET MSET MSETNX PSETEX PUBLISH RESTORE RPUSH RPUSHX SADD SET SETBIT SETEX SETNX SETRANGE
  SISMEMBER SMOVE SREM XADD ZADD ZINCRBY ZRANK ZREM ZREVRANK ZSCORE`.split(/\s+/);
const REDIS = [
  ...COMMANDS.map((command) => `${command} a b c d e f g`),
  'config set requirepass secret',
  'ZADD k XX INCR 1 a',
  'BITFIELD k GET u8 0 SET u8 1 5',
  'set k "a \\" b" EX 1\r\n  lpush l a b\n',
];
const DOCUMENTS = [
  '{"find": "users", "filter": {"a": 1, "b": [1.5, "x\\"", null, {"c": true}], "d": {}}} ',
  '5',
  'not json',
  '{"a": 1, ',
];

/** Many short random texts, compared by a digest of all results. */
function generated(system: string, pieces: string[]) {
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((parts) => parts.join(''));
  const fixture = calls(`generated ${system}`, system, fc.sample(text, { seed: 1, numRuns: 1500 }));
  const digest = (input, answer) => createHash('md5').update(describeAnswer(input, answer)).digest('hex');
  return stepCases('redaction', fixture, [settings(EVERY_DIALECT)], digest);
}

const QUERY = "SELECT 1 FROM t WHERE a='b'";
const SYSTEMS = [
  '',
  'mysql',
  'mariadb',
  'PostgreSQL',
  'sqlite',
  'other_sql',
  'mssql',
  'oracle',
  'redis',
  'valkey',
];
const bySystem = spanFixture(
  'systems',
  SYSTEMS.map((system) => ({
    kind: 3,
    name: 'SET k 1',
    attributes: { 'db.system': system, query: 'SET k 1' },
  })),
);
const byKind = spanFixture(
  'kinds',
  [0, 1, 2, 3, 4, 5].map((kind) => ({
    kind,
    name: QUERY,
    attributes: { 'db.system': 'mysql', query: QUERY },
  })),
);
const call = spanFixture(
  'call',
  {
    kind: 3,
    name: QUERY,
    attributes: { 'db.system.name': 'mysql', 'db.system': 'redis', query: QUERY, other: QUERY },
    events: [{ attributes: { query: QUERY } }, { attributes: { query: QUERY, 'db.system': 'mysql' } }],
  },
  { resource: { attributes: { query: QUERY } } },
);
const logs = logFixture(
  'logs',
  [
    ...['SET k1 v', '{"a": "x"}', 7].map((body) => ({ body, attributes: { query: body } })),
    { body: { query: QUERY, list: ['user 7'] }, attributes: { query: 'SET k1 v', 'db.system': 'redis' } },
    { attributes: { query: QUERY, 'db.system': 'oracle' } },
  ],
  { resource: { attributes: { query: QUERY } } },
);
const points = metricFixture('points', {
  gauge: {
    dataPoints: [{ attributes: { query: QUERY } }, { attributes: { query: QUERY, 'db.system': 'mysql' } }],
  },
});

const searches = ['elasticsearch', 'opensearch'].flatMap((system) => {
  const fixture = spanFixture(system, {
    kind: 3,
    name: '[1]',
    attributes: { 'db.system': system, query: '[1]' },
  });
  const ours = 'span.attributes["query"] = "[\\"?\\"]"; span.name = "[\\"?\\"]"';
  const [searchCase] = stepCases('redaction', fixture, [settings(enable('es', 'opensearch'))]);
  return { ...searchCase, differs: { row: 'db_sanitizer', ours } };
});

export default [
  ...[
    calls('sql', 'postgresql', SQL),
    calls('redis', 'redis', REDIS),
    calls('memcached', 'memcached', ['set k 0 60 5\r\nhello', ' get k ', 'set k\nv']),
    calls('mongo', 'mongodb', DOCUMENTS),
    bySystem,
    byKind,
    points,
  ].flatMap((fixture) => stepCases('redaction', fixture, [settings(EVERY_DIALECT)])),
  ...[call, logs].flatMap((fixture) =>
    stepCases('redaction', fixture, [
      settings(EVERY_DIALECT, 'allow_all_keys: true, summary: debug'),
      settings(`${enable('sql')}, sanitize_span_name: false`),
      settings('sql: {enabled: true}'),
      settings(enable('sql'), 'allowed_keys: [query]'),
      settings(
        enable('sql'),
        'allow_all_keys: true, blocked_values: [SELECT], masking_string: m1, redact_all_types: true',
      ),
      settings(enable('sql'), 'allow_all_keys: true, blocked_key_patterns: [query], masking_string: m1'),
      settings(enable('sql'), 'allow_all_keys: true, allowed_values: [SELECT]'),
    ]),
  ),
  ...searches,
  ...generated('mysql', [
    ...' \n\'"`\\$@#:?.,;()[]+-*/=<>!|%_aex019é',
    '--',
    '/*',
    '*/',
    '$$',
    "'v'",
    '"n1"',
    'null ',
    'FROM ',
    't1',
    '0x',
  ]),
  ...generated('redis', [
    'SET ',
    'ZADD ',
    'BITFIELD ',
    'auth ',
    'MSET ',
    'GET',
    'k ',
    'NX ',
    ...'v \n\r\t"\\',
  ]),
  ...generated('mongodb', ['{"a":', '"s"', 'null', '"\\""', '-1e3', '[]', '{}', ...'{}[]1 ,\n']),
];
