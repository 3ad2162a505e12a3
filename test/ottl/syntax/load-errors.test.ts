import { describe, expect, it } from 'vitest';
import { printableLines } from '../../../src/diagnostics/printable.ts';
import { fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import {
  compileConditions,
  compileStatements,
  OttlLoadError,
  OttlRuntimeError,
} from '../../../src/ottl/index.ts';
import { generateQuestion } from '../generator/questions.ts';
import { Random } from '../generator/random.ts';
import { CHARACTERS } from '../generator/vocabulary.ts';

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  return undefined;
}

const conditionError = (rule, options = { context: 'span' }) =>
  thrownBy(() => compileConditions([rule], options));

/** The rule has the faulty part between « and ». */
function expectFault(compile, marked, reason, suggestion) {
  const [before, faulty] = marked.split(/[«»]/);
  const error = thrownBy(() => compile([marked.replace(/[«»]/g, '')], { context: 'span' }));
  expect(error).toBeInstanceOf(OttlLoadError);
  expect(error).toMatchObject({ offset: before.length, line: 1, column: before.length + 1 });
  expect(error.message.split('\n')[2]).toBe(
    `  ${' '.repeat(before.length)}${'^'.repeat(faulty.length || 1)}`,
  );
  expect(error.reason).toContain(reason);
  expect(error.suggestion ?? '').toContain(suggestion);
}

describe('a load error points at the mistake and says how to mend it', () => {
  it.each([
    ['«IsMach»(name, "a")', 'unknown function IsMach', 'Did you mean IsMatch?'],
    ['«len»(name) > 1', 'unknown function len', 'Did you mean Len?'],
    ['«set»(name, "a") == 1', 'set is an editor', 'start a statement'],
    ['«ParseCLF»(name) == nil', 'does not work in the span context', 'log context'],
    ['«nmae» == "a"', 'unknown path nmae', 'Did you mean name?'],
    ['«resource.atributes["a"]» == 1', 'unknown path', 'resource.attributes?'],
    ['«http.route» == "/"', 'unknown path', 'attributes["http.route"]'],
    ['«resource.service.name» == "a"', 'unknown path', 'resource.attributes["service.name"]'],
    ['attributes.«http».route == "/"', 'has no field http', 'attributes["http.route"]'],
    ['name == «checkout»', 'unknown path', '"checkout"'],
    ['name == «null»', 'unknown path', 'Write nil.'],
    ['«traceId».string == "a"', 'lower case', 'trace_id'],
    ['«log».body == "a"', 'the span context has no log', 'span, scope, resource'],
    ['«resource.cache["a"]» == 1', 'only the cache of the span context', 'span.cache'],
    ['«profile».duration > 1', 'profiles are not supported', ''],
    ['name.«data» == "a"', 'name has no field data', 'name by itself'],
    ['status.«cod» == 1', 'status has no field cod', 'status.code'],
    ['name[«0»] == "a"', 'name takes no key', 'brackets'],
    ['name.«startsWith»("a")', 'no methods', 'HasPrefix'],
    ['kind == «SPAN_KIND_SERVR»', 'unknown enum', 'SPAN_KIND_SERVER'],
    ['kind == «SERVER»', 'unknown enum', 'SPAN_KIND_SERVER'],
    ['kind == «SEVERITY_NUMBER_INFO»', 'no enum', 'log context'],
    ['name == «GET»', 'unknown enum', '"GET"'],
    ['«IsRootSpan» == true', 'is a converter', 'IsRootSpan('],
    ['IsMatch(name, «patern»="a")', 'no parameter patern', 'Did you mean pattern?'],
    ['«IsMatch(name)»', 'needs its pattern', 'IsMatch(target, pattern)'],
    ['IsMatch(name, "a", «"b"»)', 'too many arguments', 'IsMatch(target, pattern)'],
    ['IsMatch(pattern="a", «name»)', 'needs a name', 'IsMatch(target, pattern)'],
    ['IsMatch(name, «1»)', 'the pattern of IsMatch: expected a string but got an int', ''],
    ['«IsMatch(name, "(")»', 'invalid regular expression: missing closing )', ''],
    ['Any(attributes, «(key) => true»)', '2 parameters', '(key, value) =>'],
    ['name «=» "a"', 'not an operator', '"=="'],
    ['name «===» "a"', 'not OTTL', '"=="'],
    ['true «&&» true', 'not OTTL', '"and"'],
    ['true «||» true', 'not OTTL', '"or"'],
    ['true «AND» true', 'not an operator', '"and"'],
    ['«!»IsRootSpan()', 'not OTTL', '"not"'],
    ["name == «'a'»", 'not OTTL', 'double quotes'],
    ['name == «“»a”', 'not OTTL', 'straight double quotes'],
    ['IsMatch(name, "a«\\.»b")', 'not a valid escape', '\\\\.'],
    ['name «matches» "a"', 'not an operator', 'IsMatch('],
    ['name «=~» "a"', 'not OTTL', 'IsMatch('],
    ['kind «in» [1, 2]', 'not an operator', 'ContainsValue('],
    ['name == «"a»', 'never ends', '"'],
    ['(name == "a"«»', 'expected ")" but the rule ends', ''],
    ['«attributes["a"]»', 'not a condition', '== true'],
    ['«where» name == "a"', 'does not start with "where"', 'Leave it out'],
    ['name == «"a"» + "b"', 'arithmetic', 'Concat('],
    ['kind == «09»', 'octal', 'leading zero'],
    ['«»', 'expected a value', ''],
  ])('%s', (marked, reason, suggestion) => expectFault(compileConditions, marked, reason, suggestion));

  it.each([
    ['«name» = "a"', 'starts with a call to an editor', 'set('],
    ['«Len»(name)', 'not an editor', 'set()'],
    ['«delete_keys»(attributes, "a")', 'unknown function', 'delete_key?'],
    ['set(«"a"», 1)', 'must be a path', 'attributes["a"]'],
    ['set(name, "a") «if» true', 'not an operator', '"where"'],
    ['set(name, "a") where kind «=» 1', 'not an operator', '"=="'],
    ['set(attributes["a"], «kind == 1»)', 'cannot be used as a value', '"where"'],
    ['limit(attributes, «"8"», [])', 'must be an int', ''],
    ['limit(attributes, 8, «"a"»)', 'must be a list', 'brackets'],
  ])('%s', (marked, reason, suggestion) => expectFault(compileStatements, marked, reason, suggestion));
});

describe('the place', () => {
  it('counts lines and characters, and names the rule', () => {
    const rule = 'true and\r\n  name == "😀" or nmae == 1';
    const error = thrownBy(() =>
      compileStatements(['set(name, "a")'], { context: 'span', conditions: ['true', rule] }),
    );
    expect(error).toMatchObject({ rule, kind: 'condition', ruleIndex: 1, line: 2, column: 18 });
    expect(error.message).toContain('\n    name == "😀" or nmae == 1\n                   ^^^^\n');
  });

  it('shows only the surroundings in a long rule, with control characters escaped', () => {
    const { message } = conditionError(
      `name == "${'a'.repeat(5000)}\x1b[2J" or nmae == "${'b'.repeat(5000)}"`,
    );
    const [, text, carets] = message.split('\n');
    expect(text.slice(carets.indexOf('^'))).toMatch(/^nmae/);
    expect(text).toContain('\\u001b[2J');
    expect(message.length).toBeLessThan(400);
  });
});

describe('contexts', () => {
  it.each([
    ['name == "a"', {}, 'the context cannot be inferred'],
    ['span.name == name', {}, 'does not start with its context'],
    ['span.name == "a"', { signal: 'logs' }, 'there is no span context here'],
    ['true', { context: 'spam' }, 'there is no spam context'],
    ['true', { context: 'profile' }, 'profiles are not supported'],
    ['profile.duration > 1', {}, 'profiles are not supported'],
  ])('%s with %j is refused', (rule, options, reason) => {
    expect(conditionError(rule, options).reason).toContain(reason);
  });
});

describe('limits', () => {
  it.each(['(', '[', 'Len(', 'not (', '{"a":', 'attributes[', '-(', 'Any([], (a, b) => ', '{Len('])(
    'refuses %s nested deeply',
    (opening) => {
      expect(conditionError(opening.repeat(3000)).reason).toBe('a rule may nest at most 64 deep');
    },
  );

  it('refuses a long rule', () => {
    expect(conditionError('1'.repeat(10_000_000)).reason).toContain('at most 65536 characters');
  });

  it('runs the longest chains that fit', () => {
    const record = { kind: 1 };
    for (const rule of [`kind${'+1'.repeat(30_000)} == 30001`, `${'kind==2 or '.repeat(5900)}kind==1`]) {
      expect(compileConditions([rule], { context: 'span' }).matches(record)).toBe(true);
    }
  });
});

it('gives only its own errors for mutated rules', () => {
  const random = new Random('mutations');
  const alphabet = [
    ...CHARACTERS,
    '\0',
    '\ud800',
    '\u202e',
    '=>',
    ' where ',
    ' not ',
    'nil',
    '0x',
    '__proto__',
    'constructor',
  ];
  const counts = { refused: 0, loaded: 0 };
  for (let index = 0; index < 2500; index++) {
    const { rules, fixture, context } = generateQuestion('mutations', index);
    let rule = random.mutate(rules[0], alphabet);
    if (random.chance(30)) rule = random.mutate(rule, alphabet);
    const options = { context: context === 'infer' ? undefined : context };
    const error = thrownBy(() =>
      compileStatements([rule], options).apply(fromOtlpObject(fixture.input).records),
    );
    counts[error instanceof OttlLoadError ? 'refused' : 'loaded'] += 1;
    if (error === undefined) continue;
    expect([OttlLoadError, OttlRuntimeError], rule).toContain(error.constructor);
    // A slip of ours would arrive wrapped.
    expect([TypeError, RangeError, SyntaxError, ReferenceError], rule).not.toContain(
      error.cause?.constructor,
    );
    if (error instanceof OttlRuntimeError) continue;
    expect(error.offset, rule).toBeLessThanOrEqual(rule.length);
    expect(error.message, rule).toBe(printableLines(error.message));
  }
  expect(counts.refused).toBeGreaterThan(1200);
  expect(counts.loaded).toBeGreaterThan(120);
});
