import type { Setting } from '../../../../config/pipeline-file/setting.ts';
import type { SpanRecord } from '../../../../model/span.ts';
import type { ValueMap } from '../../../../model/value.ts';
import { sanitizeJson, sanitizeMemcached } from './documents.ts';
import { sanitizeRedis } from './redis.ts';
import { sanitizeSql } from './sql.ts';

/** In the order in which they apply to a text of an unknown system. */
const DIALECTS = [
  { key: 'sql', sanitize: sanitizeSql, systems: ['mysql', 'mariadb', 'postgresql', 'sqlite', 'other_sql'] },
  { key: 'redis', sanitize: sanitizeRedis, systems: ['redis'] },
  { key: 'valkey', sanitize: sanitizeRedis, systems: ['valkey'] },
  { key: 'memcached', sanitize: sanitizeMemcached, systems: ['memcached'] },
  { key: 'mongo', sanitize: sanitizeJson, systems: ['mongodb'] },
  { key: 'opensearch', sanitize: sanitizeJson, systems: ['opensearch'] },
  { key: 'es', sanitize: sanitizeJson, systems: ['elasticsearch'] },
];
/** Internal, server and client. */
const KINDS_WITH_QUERY_NAMES = [1, 2, 3];

export interface DatabaseSanitizer {
  /** For the values of one map, as it is now. `guesses`: without a system, every enabled dialect applies. */
  forAttributes(attributes: ValueMap, guesses: boolean): (key: string, text: string) => string;
  forBody(text: string): string;
  /** Undefined if the name is to stay. */
  forName(span: SpanRecord): string | undefined;
}

export function readDatabaseSanitizer(block: Setting): DatabaseSanitizer | undefined {
  const renamesSpans = block.get('sanitize_span_name').boolean() ?? true;
  const enabled = DIALECTS.flatMap((dialect) => {
    const keys = new Set(block.get(dialect.key).get('attributes').strings());
    return block.get(dialect.key).get('enabled').boolean() ? [{ ...dialect, keys }] : [];
  });
  if (enabled.length === 0) return undefined;

  function dialectsFor(attributes: ValueMap, guesses: boolean): typeof enabled {
    const names = [attributes.get('db.system.name'), attributes.get('db.system')];
    const system = names.find((name): name is string => typeof name === 'string' && name !== '');
    if (system === undefined) return guesses ? enabled : [];
    return enabled.filter(({ systems }) => systems.includes(system.toLowerCase()));
  }

  return {
    forAttributes(attributes, guesses) {
      const dialects = dialectsFor(attributes, guesses);
      return (key, text) =>
        dialects.reduce((result, { keys, sanitize }) => (keys.has(key) ? sanitize(result) : result), text);
    },
    forBody: (text) => enabled.reduce((result, { sanitize }) => sanitize(result), text),
    forName({ name, kind, attributes }) {
      if (!renamesSpans || !KINDS_WITH_QUERY_NAMES.includes(kind)) return undefined;
      return dialectsFor(attributes, false)[0]?.sanitize(name);
    },
  };
}
