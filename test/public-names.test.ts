import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const require = createRequire(import.meta.url);

test.each([
  ['', '../src/index.ts'],
  ['/pino', '../src/pino/index.ts'],
  ['/samplers', '../samplers/index.ts'],
  ['/propagators', '../propagators/index.ts'],
  ['/ottl', '../src/ottl/index.ts'],
  ['/testing', '../src/testing/index.ts'],
  ['/sdk-node', '../src/sdk-node/index.ts'],
])('@org/otel%s exports what its source does, and nothing of the bundler’s', (subpath, source) => {
  expect(Object.keys(require(`@org/otel${subpath}`)).sort()).toEqual(Object.keys(require(source)).sort());
});
