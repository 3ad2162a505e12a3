import { defineConfig } from 'tsdown';
import { bundledInstrumentations, instrumentationEntries } from './scripts/bundled-instrumentations.ts';
import { startUpChunks } from './scripts/start-up-chunks.ts';
import { licenceNotices } from './scripts/licence-notices.ts';
import { lazyEntries, lazyPaths } from './scripts/lazy-parts.ts';

const publicEntries = {
  index: 'src/index.ts',
  register: 'register.ts',
  pino: 'src/pino/index.ts',
  samplers: 'samplers/index.ts',
  propagators: 'propagators/index.ts',
  ottl: 'src/ottl/index.ts',
  testing: 'src/testing/index.ts',
  'sdk-node': 'src/sdk-node/index.ts',
};

// Development dependencies are bundled anyway. These are dependencies as well, for their types, and load
// three times faster from our own files than as installed.
const bundled = /^@opentelemetry\/(core|resources|sdk-(trace|logs|metrics)|instrumentation)(\/|$)/;

// CommonJS alone: `require` and `import` then share one copy of every module.
export default defineConfig((flags) => [
  {
    entry: { ...publicEntries, cli: 'src/cli/main.ts', ...lazyEntries(), ...instrumentationEntries() },
    format: 'cjs',
    target: 'node20.19',
    dts: false,
    logLevel: 'warn',
    checks: { legacyCjs: false },
    deps: { alwaysBundle: [bundled], onlyBundle: false },
    plugins: [lazyPaths(), bundledInstrumentations(), licenceNotices()],
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    outputOptions: { exports: 'named', comments: false, codeSplitting: startUpChunks() },
  },
  ...(flags.dts === false
    ? []
    : [
        {
          entry: publicEntries,
          format: 'esm' as const,
          outExtensions: () => ({ dts: '.d.cts' }),
          dts: { dtsOnly: true },
          logLevel: 'error' as const,
        },
      ]),
]);
