import { createRequire } from 'node:module';
import path from 'node:path';
import type { Rolldown } from 'tsdown';
import { INSTRUMENTATION_NAMES, packageOf } from '../src/instrumentation/catalogue.ts';

const require = createRequire(import.meta.url);
const hooks = path.resolve(import.meta.dirname, '../src/instrumentation/hooks');
const PREFIX = 'instrumentation:';

const STAND_INS: Record<string, string> = {
  'require-in-the-middle': path.join(hooks, 'upstream-hook.ts'),
  'import-in-the-middle': path.join(hooks, 'inert-hook.ts'),
};

export function instrumentationEntries(): Record<string, string> {
  return Object.fromEntries(
    INSTRUMENTATION_NAMES.map((name) => [`instrumentation-${name}`, PREFIX + packageOf(name)]),
  );
}

/** Builds each package of the catalogue as a file whose default export is its class, wired to our module hooks. */
export function bundledInstrumentations(): Rolldown.Plugin {
  return {
    name: 'bundled-instrumentations',
    resolveId: {
      order: 'pre',
      handler(id, importer) {
        if (id.startsWith(PREFIX)) return `\0${id}`;
        if (!importer?.includes('node_modules')) return null;
        // @fastify/otel brings an older base class of its own, and one copy is enough.
        if (id === '@opentelemetry/instrumentation')
          return this.resolve(id, import.meta.filename, { kind: 'import-statement' });
        return STAND_INS[id] ?? null;
      },
    },
    load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return null;
      const from = id.slice(PREFIX.length + 1);
      const names = Object.keys(require(from)).filter((name) => name.endsWith('Instrumentation'));
      if (names.length !== 1) throw new Error(`${from} exports ${names.length} instrumentations, not one`);
      return `export { ${names[0]} as default } from '${from}';`;
    },
    // Upstream's ES builds load these through a `require` of their own, which no bundler follows.
    transform(code, id) {
      if (!id.includes('instrumentation-http') || !code.includes('__require("forwarded-parse")')) return null;
      return code.replace(
        'const forwardedParse = __require("forwarded-parse");',
        'import forwardedParse from "forwarded-parse";',
      );
    },
  };
}
