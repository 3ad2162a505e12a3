import { sliceBytes, trimWhere } from '../../go/strings.ts';
import { compileRegex } from '../../regex/regex.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import { utf8Length } from '../../runtime/utf8.ts';
import { rawList } from '../../runtime/values.ts';
import { defineUnary } from '../unary.ts';

const concat = defineFunction({
  name: 'Concat',
  parameters: { vals: 'stringLikeSlice', delimiter: 'string' },
  summary:
    'Joins values, each read as `String` reads it. A nil in a list that is written out becomes `<nil>`.',
  example: { rule: 'Concat([log.severity_text, 42, true], "/")', result: '"INFO/42/true"' },
  compile:
    ({ vals, delimiter }) =>
    (frame) => {
      const parts = vals(frame) ?? [];
      const between = delimiter(frame);
      let text = '';
      for (let index = 0; index < parts.length; index++)
        text += (index > 0 ? between : '') + (parts[index] ?? '<nil>');
      return text;
    },
});

const split = defineFunction({
  name: 'Split',
  parameters: { target: 'string', delimiter: 'string' },
  summary: 'The parts of a string between delimiters, or its characters if the delimiter is empty.',
  example: { rule: 'Split("a,b,,c", ",")', result: '["a", "b", "", "c"]' },
  compile:
    ({ target, delimiter }) =>
    (frame) => {
      const text = target(frame);
      const between = delimiter(frame);
      return rawList(between === '' ? Array.from(text) : text.split(between), '[]string');
    },
});

const substring = defineFunction({
  name: 'Substring',
  parameters: { target: 'string', start: 'int', length: 'int', utf8Safe: 'boolLiteral?' },
  summary:
    '`length` bytes of a string from byte `start`; a range past the end is an error. With `utf8_safe`, a character ' +
    'that would be cut is left out.',
  example: { rule: 'Substring("wörld", 0, 4)', result: '"wör"' },
  compile:
    ({ target, start, length, utf8Safe = false }) =>
    (frame) => {
      const from = Number(start(frame));
      const count = Number(length(frame));
      const text = target(frame);
      if (from < 0 || count <= 0)
        throw new OttlError('the start must be at least 0, and the length at least 1');
      const end = from + count;
      if (end > text.length && end > utf8Length(text))
        throw new OttlError('the range runs past the end of the string');
      return sliceBytes(text, from, end, utf8Safe);
    },
});

const trim = defineFunction({
  name: 'Trim',
  parameters: { target: 'string', replacement: 'stringLiteral?' },
  summary: 'Removes from both ends of a string any of the characters in `replacement`; spaces by default.',
  example: { rule: 'Trim("[(ok)]", "[]()")', result: '"ok"' },
  compile({ target, replacement = ' ' }) {
    const unwanted = new Set(replacement);
    return (frame) => trimWhere(target(frame), (character) => unwanted.has(character));
  },
});

const toValidUtf8 = defineFunction({
  name: 'ToValidUTF8',
  parameters: { target: 'string', replacement: 'stringLiteral?' },
  summary: 'Replaces each run of bytes that are not UTF-8; by default with U+FFFD.',
  example: { rule: 'ToValidUTF8(Substring("wörld", 0, 2), "?")', result: '"w?"' },
  compile:
    ({ target, replacement = '\ufffd' }) =>
    (frame) =>
      target(frame).replace(/\p{Surrogate}+/gu, () => replacement),
});

const extractPatterns = defineFunction({
  name: 'ExtractPatterns',
  parameters: { target: 'string', pattern: 'string' },
  summary: 'A map of the named groups of the first match of an RE2 pattern; empty if there is no match.',
  example: { rule: 'ExtractPatterns(log.body, "^user (?P<id>\\\\d+)")', result: '{"id": "7"}' },
  fresh: true,
  compile({ target, pattern }) {
    const regexOf = derive(pattern, compileRegex);
    return (frame) => {
      const regex = regexOf(frame);
      const names = regex.groupNames;
      if (!names.some(Boolean)) throw new OttlError('the pattern needs a named group, such as (?P<name>…)');
      const found = new Map<string, string>();
      const match = regex.find(target(frame));
      for (let index = 1; match && index < names.length; index++) {
        if (names[index]) found.set(names[index]!, match.groups[index] ?? '');
      }
      return found;
    };
  },
});

const isValidLuhn = defineUnary({
  name: 'IsValidLuhn',
  parameter: ['target', 'stringLike'],
  summary:
    'Whether digits pass the Luhn check, as card numbers do. Spaces are skipped; any other character is an error.',
  example: { rule: 'IsValidLuhn("4111 1111 1111 1111")', result: 'true' },
  convert(text) {
    if (text === null || /[^\d ]/.test(text)) throw new OttlError('expected only digits and spaces');
    const digits = text.replaceAll(' ', '');
    let sum = 0;
    for (let index = 0; index < digits.length; index++) {
      const weighted = Number(digits[index]) * ((digits.length - index) % 2 === 0 ? 2 : 1);
      sum += weighted > 9 ? weighted - 9 : weighted;
    }
    return digits !== '' && sum % 10 === 0;
  },
});

export const stringConverters = [concat, split, substring, trim, toValidUtf8, extractPatterns, isValidLuhn];
