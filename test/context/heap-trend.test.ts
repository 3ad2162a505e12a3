import { expect, test } from 'vitest';
import { HeapTrend } from '../../src/context/heap-trend.ts';

/** Feeds a collection a second, for ten minutes, with sizes in MiB. */
function findings(sizeAt: (second: number) => number, limit = 4096) {
  const trend = new HeapTrend();
  return Array.from({ length: 600 }, (_, second) =>
    trend.observe(sizeAt(second) * 2 ** 20, limit * 2 ** 20, second * 1000),
  ).filter(Boolean);
}

test.each([
  ['a flat heap', () => 100],
  ['a busy heap that always falls back', (second) => 100 + (second % 7) * 60],
  ['a warm-up that levels off', (second) => 50 + Math.min(second, 30) * 10],
  ['growth too small to matter', (second) => 100 + second / 100],
])('%s is no leak', (_name, sizeAt) => {
  expect(findings(sizeAt)).toEqual([]);
});

test('steady growth is reported, and again only after doubling', () => {
  expect(findings((second) => 100 + second + (second % 5) * 20)).toEqual([
    'The heap has kept growing after garbage collection, from 100 MiB to 150 MiB in 50 s.',
    expect.stringContaining('to 300 MiB'),
    expect.stringContaining('to 600 MiB'),
  ]);
});

test('hovering near the limit is reported once', () => {
  expect(findings((second) => 69 + (second % 3) * 2, 100)).toEqual([
    expect.stringContaining('near its limit of 100 MiB'),
  ]);
});
