import { describe, expect, test } from 'vitest';
import { NAMED_PATTERNS } from '../../../src/ottl/functions/grok/patterns.ts';
import { MAX_XML_DEPTH, MAX_XML_LENGTH } from '../../../src/ottl/functions/xml/limits.ts';
import { flatten } from '../../reference/flatten.ts';
import { literal } from '../../reference/literals.ts';
import { type Fixture, logFixture } from '../../reference/otlp-builders.ts';
import { type OttlForm, questionOf } from '../../reference/ottl-question.ts';
import { askOurEngine } from '../../reference/our-engine.ts';
import { SAMPLES } from './grok/samples.ts';
import { withPoints } from './metrics/fixtures.ts';

const ask = (form: OttlForm, rule: string, fixture: Fixture) =>
  askOurEngine(questionOf(form, [rule], fixture));
const evaluate = (expression: string, body: string) => ask('=', expression, logFixture('', { body }));
const nested = (depth: number): string => `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`;

describe.each([
  'ParseXML(body)',
  'ParseSimplifiedXML(body)',
  'GetXML(body, "/a")',
  'RemoveXML(body, "//b")',
  'InsertXML("<a/>", "/a", body)',
  'ConvertAttributesToElementsXML(body)',
  'ConvertTextToElementsXML(body)',
])('%s', (expression) => {
  test('reads up to the limits of depth and length, and no further', () => {
    const ofLength = (length: number): string => `<a>${'x'.repeat(length - '<a></a>'.length)}</a>`;
    expect(evaluate(`Len(${expression})`, nested(MAX_XML_DEPTH)).output).toBeDefined();
    expect(evaluate(expression, nested(MAX_XML_DEPTH + 1)).runError).toContain(
      'deeper than the limit of 128',
    );
    expect(evaluate(`Len(${expression})`, ofLength(MAX_XML_LENGTH)).output).toBeDefined();
    expect(evaluate(expression, ofLength(MAX_XML_LENGTH + 1)).runError).toContain('longer than the limit');
  });

  test('expands no entity, and does not quote the document in its error', () => {
    for (const definition of ['"secret"', 'SYSTEM "secret.txt"']) {
      const { runError } = evaluate(expression, `<!DOCTYPE a [<!ENTITY e ${definition}>]><a>&e;</a>`);
      expect(runError).toMatch(/invalid XML at character \d+: an unknown entity/);
      expect(runError).not.toContain('secret');
    }
  });
});

describe('XPath', () => {
  const wide = `<r>${'<a k="1">x</a>'.repeat(5000)}</r>`;

  test('handles ordinary queries on a large document', () => {
    for (const path of ['//a', "//a[@k = '1']", '//@k | //text()', "//*[contains(text(), 'x')]"]) {
      expect(evaluate(`Len(RemoveXML(body, "${path}"))`, wide).output).toBeDefined();
    }
  });

  test.each(['//a[//a[//a]]', '//a/following-sibling::b', '//a[. = /r]', '/r[a = a/@k]', '//a/preceding::b'])(
    'gives up on %s, whose work grows with the square of the document or faster',
    (path) => {
      expect(evaluate(`GetXML(body, "${path}")`, wide).runError).toContain('limit of 2000000 steps');
    },
  );

  test('limits what an insertion or a selection multiplies', () => {
    expect(
      evaluate('InsertXML(body, "//b", body)', `<a>${'x'.repeat(100_000)}${'<b/>'.repeat(100)}</a>`).runError,
    ).toContain('resulting XML is longer');
    const deepAndLong = nested(100).replace('x', 'x'.repeat(100_000));
    expect(evaluate('GetXML(body, "//a")', deepAndLong).runError).toContain('resulting XML is longer');
  });

  test.each([
    ['/a[@k', 'expected "]" at its end'],
    ['/a/!', 'expected a name at character 4'],
    ['/a[nope()]', 'no function nope()'],
    ['('.repeat(40), 'deeper than the limit of 32'],
    ['/a'.repeat(1001), 'longer than the limit of 2000'],
  ])('names the mistake in a query, %#', (path, reason) => {
    expect(evaluate(`GetXML(body, ${literal(path)})`, '').loadError).toContain(reason);
  });
});

describe('grok', () => {
  test('has recorded cases for every named pattern', () => {
    expect(Object.keys(SAMPLES).sort()).toEqual(Object.keys(NAMED_PATTERNS).sort());
  });

  test('suggests a pattern', () => {
    expect(evaluate('ExtractGrokPatterns(body, "%{NUMBR:n}")', '').loadError).toContain(
      'Did you mean "NUMBER"?',
    );
  });

  test('refuses definitions that double at each level', () => {
    const definitions = Array.from(
      { length: 40 },
      (_, level) => `P${level}=%{P${level + 1}}%{P${level + 1}}`,
    );
    const rule = `ExtractGrokPatterns(body, "%{P0:p}", true, ${JSON.stringify([...definitions, 'P40=x'])})`;
    expect(evaluate(rule, '').loadError).toContain('expands past the limit');
  });
});

describe('text that is made to be slow', () => {
  test.each([
    ['ParseCEF(body)', `CEF:0|a|b|c|d|e|5|k=${' '.repeat(500_000)}x ${'k'.repeat(500_000)}`],
    ['ParseLEEF(body)', `LEEF:1.0|${'|'.repeat(500_000)}`],
    ['ParseCLF(body)', `a b c [d] "${'\\"'.repeat(500_000)}" 200 1`],
    ['ParseELF(body)', `#Version: 1\n#Fields: a\n"${'""'.repeat(500_000)}"`],
    ['URL(body)', `http://a/${'%41'.repeat(300_000)} `],
    ['ParseXML(body)', `<a ${'k="1" '.repeat(150_000)}/>`],
  ])('%s gets through a megabyte', (expression, body) => {
    expect(evaluate(`Len(${expression})`, body).output).toBeDefined();
  });

  test('an ELF log cannot multiply its fields by its lines', () => {
    const body = `#Version: 1\n#Fields: ${'a '.repeat(5000)}\n${'1\n'.repeat(5000)}`;
    expect(evaluate('ParseELF(body)', body).runError).toContain('limit of 1000000 values');
  });

  test('a user agent has a limit', () => {
    expect(evaluate('UserAgent(body)', 'a'.repeat(4096)).output).toBeDefined();
    expect(evaluate('UserAgent(body)', 'a'.repeat(4097)).runError).toContain('limit of 4096');
  });
});

describe('exponential histograms', () => {
  test('far-apart buckets are not merged', () => {
    const points = [0, 2 ** 30].map((offset) => ({ count: 1, positive: { offset, bucketCounts: [1] } }));
    const answer = ask('', 'aggregate_on_attributes("sum")', withPoints('', 'exponentialHistogram', points));
    expect(answer.runError).toContain('limit of 65536 buckets');
  });

  test('random rounding keeps the count, and goes both ways', () => {
    const fixture = withPoints('', 'exponentialHistogram', [{ count: 3, positive: { bucketCounts: [3] } }]);
    const results = Array.from({ length: 100 }, () => {
      const { output } = ask('', 'convert_exponential_histogram_to_histogram("random", [1.5])', fixture);
      return flatten(output!).fields.get('metric.histogram.point.bucketCounts');
    });
    expect(new Set(results)).toEqual(new Set(['[1, 2]', '[2, 1]']));
  });
});
