import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter.ts';

function setUp() {
  const state = { now: 0, said: [] as string[] };
  return { state, reporter: new Reporter({ now: () => state.now, write: (text) => state.said.push(text) }) };
}

test('a warning repeats once a minute, with the count held back', () => {
  const { state, reporter } = setUp();
  for (state.now = 0; state.now <= 60_000; state.now += 20_000) reporter.warn('key', 'Trouble.');
  expect(state.said).toEqual([
    '[@org/otel] Trouble.\n',
    '[@org/otel] Trouble. (2 more since the last report)\n',
  ]);
});

test('endless distinct warnings are bounded', () => {
  const { state, reporter } = setUp();
  for (let index = 0; index < 10_000; index++) reporter.warn(`${index}`, 'Trouble.');
  expect(state.said).toHaveLength(201);
});

test("users' text cannot steer the terminal or forge a line", () => {
  const { state, reporter } = setUp();
  reporter.warn('key', 'a\u001b[2J\nb\u202e');
  expect(state.said).toEqual(['[@org/otel] a\\u001b[2J\\nb\\u202e\n']);
});
