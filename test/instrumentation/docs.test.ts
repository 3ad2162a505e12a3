import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { INSTRUMENTATION_NAMES } from '../../src/instrumentation/catalogue.ts';

test('the docs list the catalogue, and its release', () => {
  const page = readFileSync(new URL('../../docs/instrumentation.md', import.meta.url), 'utf8');
  const listed = page
    .replace('(also `fetch`)', '')
    .match(/^\|.*/gm)!
    .join()
    .match(/(?<=`)[\w.-]+(?=`)/g)!;
  expect(listed.sort()).toEqual([...INSTRUMENTATION_NAMES].sort());
  expect(page).toContain(manifest.devDependencies['@opentelemetry/auto-instrumentations-node']);
});
