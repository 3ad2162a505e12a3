// Seeded variations on the recorded cases of the parsers and histogram functions, against the live reference.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { SAMPLES } from '../ottl/functions/grok/samples.ts';
import logFormatCases from '../ottl/functions/log-formats/log-formats.cases.ts';
import { withPoints } from '../ottl/functions/metrics/fixtures.ts';
import urlCases from '../ottl/functions/web/url.cases.ts';
import { log } from '../reference/fixtures.ts';
import { call } from '../reference/literals.ts';
import { expressions, statements } from '../reference/ottl-cases.ts';
import type { RecordedCase } from '../reference/recorded-case.ts';
import { Runner } from '../reference/runner.ts';

const runner = await Runner.start();
afterAll(() => runner.stop());

const characters = fc.constantFrom(...' !"#$%&\'()*+,-./0129:;<=>?@AZ[\\]^_`afxz{|}~\t\né');

function mutationsOf(texts: string[]): fc.Arbitrary<string> {
  return fc
    .tuple(fc.constantFrom(...texts), fc.nat(), fc.nat(2), fc.string({ unit: characters, maxLength: 2 }))
    .map(([text, place, removed, inserted]) =>
      [...text].toSpliced(place % (text.length + 1), removed, inserted).join(''),
    );
}

const converting = (rule: string): RecordedCase => expressions(log, [rule], { unordered: true })[0]!;

function mutatedCalls(name: string, cases: RecordedCase[]): fc.Arbitrary<RecordedCase> {
  const literals = cases.flatMap(
    (each) => new RegExp(`= ${name}\\(("(?:[^"\\\\]|\\\\.)*")\\)$`).exec(each.name)?.[1] ?? [],
  );
  return mutationsOf(literals.map((text) => JSON.parse(text))).map((text) => converting(call(name, text)));
}

const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'b'),
      fc.constantFrom('', ' k="1"', ' k="2" j=""'),
      fc.array(
        fc.oneof({ maxDepth: 3 }, fc.constantFrom('x', ' ', '<!--c-->', '<![CDATA[y]]>'), tie('element')),
        { maxLength: 3 },
      ),
    )
    .map(([name, attributes, content]) => `<${name}${attributes}>${content.join('')}</${name}>`),
}));
const xmlConverters = fc.constantFrom(
  'ParseXML',
  'ParseSimplifiedXML',
  'ConvertTextToElementsXML',
  'ConvertAttributesToElementsXML',
);

const count = fc.constantFrom(0, 1, 2, 7, 100);
const side = fc.record({
  offset: fc.integer({ min: -4, max: 7 }),
  bucketCounts: fc.array(count, { maxLength: 4 }),
});
const total = (counts: number[]): number => counts.reduce((sum, each) => sum + each, 0);

const conversions = fc
  .tuple(
    fc.record({
      scale: fc.integer({ min: -2, max: 4 }),
      zeroCount: count,
      zeroThreshold: fc.constantFrom(0, 0.5),
      negative: side,
      positive: side,
    }),
    fc.constantFrom('upper', 'midpoint', 'uniform'),
    fc.subarray(['0.0', '0.1', '0.5', '1.0', '1.3', '2.0', '3.0', '4.0', '10.0']),
  )
  .map(([point, method, bounds]) => {
    const counts = [point.zeroCount, ...point.negative.bucketCounts, ...point.positive.bucketCounts];
    const fixture = withPoints(JSON.stringify(point), 'exponentialHistogram', [
      { ...point, count: total(counts) },
    ]);
    return statements(fixture, [
      `convert_exponential_histogram_to_histogram("${method}", [${bounds.join()}])`,
    ])[0]!;
  });

const extreme = fc.constantFrom(undefined, -9, 0.3, 7, 77);
const percentiles = fc
  .tuple(
    fc.subarray([-5, 0, 1.1, 7, 30]),
    fc.array(count, { minLength: 6 }),
    extreme,
    extreme,
    fc.constantFrom('1.0', '7.0', '50.0', '99.9'),
  )
  .map(([explicitBounds, counts, min, max, percentile]) => {
    const bucketCounts = counts.slice(0, explicitBounds.length + 1);
    const point = { explicitBounds, bucketCounts, min, max, count: total(bucketCounts) };
    return statements(withPoints(JSON.stringify(point), 'histogram', [point]), [
      `extract_percentile_metric(${percentile})`,
    ])[0]!;
  });

const topics: Record<string, fc.Arbitrary<RecordedCase>> = {
  URLs: mutatedCalls('URL', urlCases),
  'log formats': fc.oneof(
    ...['ParseCEF', 'ParseLEEF', 'ParseCLF', 'ParseELF'].map((name) => mutatedCalls(name, logFormatCases)),
  ),
  'named grok patterns': fc
    .constantFrom(...Object.entries(SAMPLES))
    .chain(([name, texts]) =>
      mutationsOf(texts).map((text) => converting(call('ExtractGrokPatterns', text, `%{${name}}`))),
    ),
  'XML trees': fc
    .tuple(xmlConverters, element)
    .map(([name, document]) => expressions(log, [call(name, document)])[0]!),
  'exponential histograms': conversions,
  percentiles,
};

test.each(Object.keys(topics))('%s agree with the reference', async (topic) => {
  const disagreements = [];
  for (const each of fc.sample(topics[topic]!, { seed: 1, numRuns: 1000, unbiased: true })) {
    const [reference, ours] = [await each.reference(runner), await each.ours()];
    if (ours !== reference) disagreements.push({ name: each.name, reference, ours });
  }
  expect(disagreements).toEqual([]);
});
