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

/** Changes to upstream's code that leave its behaviour as it is. */
const EDITS = [
  {
    // It is loaded through a `require` of their own, which no bundler follows.
    file: 'instrumentation-http/dist/utils.mjs',
    from: 'const forwardedParse = __require("forwarded-parse");',
    to: 'import forwardedParse from "forwarded-parse";',
  },
  {
    // V8 allocates a function that is assigned straight to a property in the old generation. This one holds its
    // request, so every request would outlive the young collections, and the heap would grow to twice the size.
    file: 'instrumentation-express/dist/instrumentation.mjs',
    from: 'if (callbackIdx >= 0) arguments[callbackIdx] = function() {',
    to: 'if (callbackIdx >= 0) arguments[callbackIdx] = args[callbackIdx] && function() {',
  },
];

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
    transform(code, id) {
      const edit = EDITS.find(({ file }) => id.replaceAll(path.sep, '/').endsWith(file));
      if (!edit) return null;
      if (!code.includes(edit.from)) throw new Error(`${edit.file} no longer has "${edit.from}"`);
      return code.replace(edit.from, edit.to);
    },
  };
}
