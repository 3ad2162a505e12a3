import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nativeMatcher } from '../../../src/ottl/regex/native.ts';
import { re2Matcher } from '../../../src/ottl/regex/re2.ts';
import { compileRegex } from '../../../src/ottl/regex/regex.ts';

const PIECES =
  String.raw`a a b b k S é 😀 - . . \d \w \W \s \S \b ^ $ \A \z \. \n [ab] [^a] [a-c\d] [\w-.] [^\W] [a-] [^\n]
  * * + + ? *? +? ?? {2} {1,2} {0,} {2,1} {,1} { ( ( ) ) (?: (?P<n> (?i) (?s) (?m) (?i: | | [ ] (a|ab) (b*) (a)?`.split(
    /\s+/,
  );
const CHARACTERS = [
  'a',
  'a',
  'b',
  'A',
  'k',
  '\u212a',
  '\u017f',
  '1',
  ' ',
  '\n',
  '\r',
  '\v',
  '.',
  '-',
  'é',
  '😀',
  '\u00a0',
];

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((list) => list.join(''));
const plain = (match) => match && { ...match, groups: [...match.groups] };

describe('the choice of engine', () => {
  it.each([
    '^GET /(health|ready)$',
    'password=[^\\s]*(\\s?)',
    '(?i)bearer \\S+',
    '/users/\\d+/orders',
    '\\b\\d{4}-\\d{4}-\\d{4}-\\d{4}\\b',
    '\\d{1,3}(?:\\.\\d{1,3}){3}',
    '[\\w.+-]+@[\\w.-]+\\.[a-z]{2,}',
    '^(\\S+) (\\S+) (.*)$',
    '"token":"[^"]*"',
    '.*x.*',
    '\\b\\d+\\b',
    '\\s+$',
  ])('runs %s natively', (source) => {
    expect(nativeMatcher(source)).toBeDefined();
  });

  it.each([
    '(a+)+$',
    '(a|aa)*b',
    'a.*b',
    '.*a.*b',
    '^.*a.*b$',
    'a*a*b',
    '\\b[\\w.]+@',
    'x|\\w+@',
    '(?:a|a){30}b',
    'a?'.repeat(30) + 'a'.repeat(30),
    '(?:|)'.repeat(40) + 'b',
  ])('leaves %s, which can backtrack, to RE2', (source) => {
    expect(nativeMatcher(source)).toBeUndefined();
  });
});

describe('the native engine', () => {
  it('takes only valid patterns, and finds what RE2 finds', () => {
    let compared = 0;
    fc.assert(
      fc.property(joined(PIECES, 7), fc.array(joined(CHARACTERS, 8), { minLength: 4 }), (source, texts) => {
        const native = nativeMatcher(source);
        if (!native) return;
        const re2 = re2Matcher(source);
        compared += 1;
        expect(native.groupNames).toEqual(re2.groupNames);
        for (const text of texts) {
          expect(native.test(text)).toBe(re2.test(text));
          const afterFirst = [...text][0]?.length ?? 0;
          for (const from of [0, afterFirst])
            expect(plain(native.find(text, from))).toEqual(re2.find(text, from));
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
    expect(compared).toBeGreaterThan(500);
  });

  // At this length one quadratic search takes far longer than the test may.
  it('searches long runs of any character quickly', () => {
    const texts = ['a', 'ab', 'a ', '1.', '\n', '😀'].map((unit) => `${unit.repeat(150_000)}\n\0`);
    const matchers = fc
      .sample(joined(PIECES, 6), { seed: 2, numRuns: 800 })
      .filter((source) => /[*+]/.test(source))
      .map((source) => nativeMatcher(`${source}!`))
      .filter(Boolean);
    expect(matchers.length).toBeGreaterThan(30);
    for (const matcher of matchers) {
      for (const text of texts) expect(matcher.test(text)).toBe(matcher.find(text, 0) !== undefined);
    }
  });
});

describe('compileRegex', () => {
  it.each(['(a+)+b', '.*x.*', 'a.*b', '\\w+@', 'a+\\s+$'])('searches for %s in linear time', (source) => {
    expect(compileRegex(source).test('a'.repeat(300_000))).toBe(false);
  });

  it('searches text that would overflow the native stack', () => {
    expect(compileRegex('^[^x]*y').find('é'.repeat(1_100_000) + 'y')?.end).toBe(1_100_001);
  });

  it('lets groups share a name, on either engine', () => {
    for (const source of ['(?P<n>a)|(?P<n>b)', '(?P<n>a)|[(](?:xy)+|\\Q(\\E|(?<n>b)']) {
      expect(compileRegex(source).replaceAll('ab', '<$n>')).toBe('<a><b>');
    }
  });

  it.each(['(SECRET', '[SECRET', '\\p{SECRET}', '(?P<SECRET!>a)'])(
    'does not quote the invalid pattern %s',
    (source) => {
      expect(() => compileRegex(source)).toThrow(/^invalid regular expression: (?!.*secret)/i);
    },
  );

  it('refuses a pattern past the limit', () => {
    expect(() => compileRegex('a'.repeat(70_000))).toThrow('at most 65536 characters');
  });
});
