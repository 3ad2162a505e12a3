import { expect, it, onTestFinished } from 'vitest';
import { FUNCTIONS } from '../ottl/generator/catalogue.ts';
import { compareGenerated } from '../ottl/generator/compare.ts';
import { Runner } from '../reference/runner.ts';

const COUNT = 1500;

it('agrees with the live reference on generated statements', async () => {
  const runner = await Runner.start();
  onTestFinished(() => runner.stop());
  const { disagreements, agreed, functions, unstable } = await compareGenerated(runner, '1', COUNT);
  expect(disagreements).toEqual([]);
  expect(functions.size).toBe(FUNCTIONS.length);
  // Two engines that refused everything would agree too.
  expect(agreed.changed).toBeGreaterThan(COUNT / 2);
  expect(unstable).toBeLessThan(COUNT / 50);
}, 1_800_000);
