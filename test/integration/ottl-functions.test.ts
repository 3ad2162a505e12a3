import { afterAll, beforeAll, expect, test } from 'vitest';
import { examples } from '../ottl/functions/examples.ts';
import { generateCalls } from '../ottl/functions/generated-calls.ts';
import { log } from '../reference/fixtures.ts';
import { expressions } from '../reference/ottl-cases.ts';
import { findDisagreement } from '../reference/recorded-case.ts';
import { Runner } from '../reference/runner.ts';

let runner: Runner;
beforeAll(async () => {
  runner = await Runner.start();
});
afterAll(() => runner.stop());

test('functions agree with the live reference on random arguments', async () => {
  const cases = expressions(log, generateCalls(1, 150), { unordered: true });
  const disagreements: string[] = [];
  for (const each of cases) {
    const problem = await findDisagreement(each, await each.reference(runner));
    if (problem) disagreements.push(`${each.name}\n${problem}`);
  }
  expect(cases.length).toBeGreaterThan(2000);
  expect(disagreements).toEqual([]);
});

test('every example in the function reference gives its stated result in the live reference too', async () => {
  for (const { name, stated, run } of examples) expect.soft(await run.reference(runner), name).toBe(stated);
});
