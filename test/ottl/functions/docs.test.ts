import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAGE, renderPage } from '../../../scripts/function-docs.ts';
import { examples } from './examples.ts';

test('the page is current: run `node scripts/function-docs.ts`', () => {
  expect(readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n')).toBe(renderPage());
});

test.each(examples)('the example of $name gives its stated result', async ({ name, stated, run }) => {
  expect(run.name).toContain(`${name}(`);
  expect(stated).not.toMatch(/^(load error|run error|unchanged)$/);
  expect(await run.ours()).toBe(stated);
});
