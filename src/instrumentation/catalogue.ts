/** Each instrumentation by its short name, with the modules whose loading calls for it. */
export const CATALOGUE = {
  amqplib: ['amqplib'],
  'aws-lambda': [],
  'aws-sdk': [
    '@aws-sdk/middleware-stack',
    '@smithy/middleware-stack',
    '@smithy/core',
    '@aws-sdk/smithy-client',
    '@smithy/smithy-client',
  ],
  bunyan: ['bunyan'],
  'cassandra-driver': ['cassandra-driver'],
  connect: ['connect'],
  cucumber: ['@cucumber/cucumber'],
  dataloader: ['dataloader'],
  dns: ['dns', 'dns/promises'],
  express: ['express'],
  fastify: ['fastify'],
  fs: ['fs', 'fs/promises'],
  'generic-pool': ['generic-pool'],
  graphql: ['graphql'],
  grpc: ['@grpc/grpc-js'],
  hapi: ['@hapi/hapi'],
  'host-metrics': [],
  http: ['https', 'http'],
  ioredis: ['ioredis'],
  kafkajs: ['kafkajs'],
  knex: ['knex'],
  koa: ['koa'],
  'lru-memoizer': ['lru-memoizer'],
  memcached: ['memcached'],
  mongodb: ['mongodb'],
  mongoose: ['mongoose'],
  mysql: ['mysql'],
  mysql2: ['mysql2'],
  'nestjs-core': ['@nestjs/core'],
  net: ['net'],
  openai: ['openai'],
  oracledb: ['oracledb'],
  pg: ['pg', 'pg-pool'],
  pino: ['pino'],
  redis: ['redis', '@redis/client', '@node-redis/client'],
  restify: ['restify'],
  router: ['router'],
  'runtime-node': [],
  'socket.io': ['socket.io'],
  tedious: ['tedious'],
  undici: [],
  winston: ['winston'],
} as const satisfies Record<string, readonly string[]>;

export type InstrumentationName = keyof typeof CATALOGUE;

export const INSTRUMENTATION_NAMES = Object.keys(CATALOGUE) as InstrumentationName[];
export const OFF_BY_DEFAULT: readonly InstrumentationName[] = ['fs', 'host-metrics'];

/** These ship an ES module build. Every other library is CommonJS underneath, however it is imported. */
export const ES_MODULE_LIBRARIES: readonly string[] = ['openai'];

/** From this major release pino is instrumented by us, and before it by upstream. */
export const OLDEST_OWN_PINO = 9;

export function packageOf(name: InstrumentationName): string {
  return name === 'fastify' ? '@fastify/otel' : `@opentelemetry/instrumentation-${name}`;
}
