import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requiredText } from '../../../../src/ottl/functions/web/required-text.ts';
import { compileRegex } from '../../../../src/ottl/regex/regex.ts';

test.each([
  [String.raw`(Chrome)/(\d+)`, ['Chrome']],
  ['^.{0,9}(?:iPod|iPhone); [Uu]', ['iPod', 'iPhone']],
  ['(?:Mobile )?Safaris?', ['Safari']],
  ['(?:Opera|)', ['Opera', '']],
])('%s needs %o', (pattern, needles) => {
  expect(requiredText(pattern)).toEqual(needles);
});

test('never rules out a text that matches', () => {
  const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', 'ab', 'ba?', '.', '[ab]', '', '^', '(?i:A)'),
      fc.tuple(tie('pattern'), fc.constantFrom('', '|'), tie('pattern')).map((parts) => parts.join('')),
      fc
        .tuple(tie('pattern'), fc.constantFrom('', '?', '+', '*', '{2}'))
        .map(([body, count]) => `(${body})${count}`),
    ),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 6 }), {
    minLength: 10,
  });
  fc.assert(
    fc.property(pattern, texts, (source, candidates) => {
      const needles = requiredText(source);
      return candidates
        .filter(compileRegex(source).test)
        .every((text) => needles.some((needle) => text.includes(needle)));
    }),
    { seed: 1, numRuns: 300 },
  );
});
