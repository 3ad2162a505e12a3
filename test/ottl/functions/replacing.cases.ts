import { log } from '../../reference/fixtures.ts';
import { literal } from '../../reference/literals.ts';
import { statements } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const glob = ([text, pattern]: string[]) => [
  `set(body, ${literal(text!)})`,
  `replace_match(body, ${literal(pattern!)}, "HIT")`,
];
const GLOBS = String.raw`
  a/b a*|a/b a?b|é ?|😀 ?|b {a,b}|c {a,b}|ab {a*,c}b|ac {a{b,c},d}|b [!a]|a [!a]|b [^a]|^ [^a]|b [a-c]|d [a-c]|d [!a-c]|é [à-ü]
  x [a-cx]|- [xa-c]|b [xa-c]|* \*|a \*|a {a|a} a}|a] a]|a,b a,b|a a*a|aba a*b*a|ab a*b*b|a []|a [c-a]|a a\|a {a,}|] [\]]|ab a**b
  a [a|- [a-]|- [-a]|a [!]|aéb *?b|A a|a.b a.b|axb a.b|a+ a+|/user/7/list/9 /user/*/list/*|/user/7/lists /user/*/list/*|abc *b*|abc *c|abc ???|abc ??`;

export default [
  ...statements(
    log,
    GLOBS.trim()
      .split(/\||\n +/)
      .map((pair) => glob(pair.split(' '))),
  ),
  ...statements(log, [glob(['a\nb', 'a*']), glob(['', '']), glob(['', '*']), glob(['', '{a,}'])]),
  ...statements(
    log,
    fillIn(
      ['replace_pattern(body, "(?P<who>user) (\\\\d)(x)?", "@")'],
      [
        '$1',
        '$2$1',
        '${2}x',
        '$2x',
        '$who',
        '${who}s',
        '$whos',
        '$0$0',
        '$3',
        '$9',
        '$$1',
        '$',
        '${',
        '$&',
        "$'",
        '$<who>',
        '\\\\1',
        '',
      ],
    ),
  ),
  ...statements(
    log,
    fillIn(
      ['replace_match(body, "user*", "x", SHA1, "@")'],
      ['a%sb', 'a%db', '%s%%', '%s%s', '%s%', '%%s', '', 'plain'],
    ),
  ),
  ...statements(
    log,
    rules`
    replace_match(body, "user*", "$1")
    replace_match(body, "user*", "x", replacement_format = "a%sb")
    replace_match(body, "other*", "x", SHA1, "plain")
    replace_match(body, "other*", "x", FNV)
    replace_match(body, "user*", "x", Concat)
    replace_match(body, "user*", "x", String)
    replace_match(body, "user*", "x", Unknown)
    replace_match(body, body, severity_text)
    replace_match(attributes["missing"], "*", attributes["int"])
    replace_match(severity_text, "INFO", "i", function = ToUpperCase)
    replace_match(trace_id.string, "01*", "not an id")
    replace_all_matches(attributes, "*", "x", SHA1, "a%s")
    replace_all_matches(attributes, "[", "x")
    replace_all_matches(attributes, "other", "x", FNV)
    replace_all_matches(resource.attributes, "{shop,web-*}", "hidden")
    set(body, {"a": "", "b": 1, "c": ["x"]}) ;; replace_all_matches(body, "*", "y")
    replace_pattern(body, "(e)(.)", "$2", ToUpperCase, "<%s>")
    replace_pattern(body, "(e)(.)", "$2", replacement_format = "<%s>")
    replace_pattern(body, "\\bt", "$0", ToUpperCase)
    replace_pattern(body, "x*", "-")
    replace_pattern(body, "e*", "-", ToUpperCase)
    replace_pattern(body, "e", "$$1", ToUpperCase, "$0%s")
    replace_pattern(body, "\\d", "$0", SHA256)
    replace_pattern(body, "e", "x", FNV)
    replace_pattern(body, "q", "x", FNV)
    replace_pattern(body, "q", "x", SHA1, "plain")
    replace_pattern(body, "q", "x", Concat)
    replace_pattern(body, "e", "x", Trim)
    replace_pattern(body, "(", "x")
    replace_pattern(attributes["string"], "", "|")
    replace_pattern(attributes["list"][0], "b", "c")
    replace_pattern(attributes["missing"], "q", attributes["int"])
    replace_pattern(attributes["int"], "q", attributes["int"])
    replace_pattern(attributes["int"], attributes["int"], "x")
    replace_pattern(resource.attributes["host.name"], "\\d", "N")
    replace_all_patterns(attributes, "key", "^(int|bool)$", "x")
    replace_all_patterns(attributes, "key", "^int$", "map")
    replace_all_patterns(attributes, "key", "^map$", "int")
    replace_all_patterns(attributes, "key", "^map$", "$0", ToUpperCase, "a%s")
    replace_all_patterns(attributes, "key", "^map$", "$0", FNV)
    replace_all_patterns(attributes, "value", "l+", "<$0>")
    replace_all_patterns(attributes, "value", "l", "$0", FNV)
    replace_all_patterns(attributes, "value", "l", "$0", SHA1, "plain")
    replace_all_patterns(attributes, "value", "l", "$0", replacement_format = "<%s>")
    replace_all_patterns(attributes, "both", "l", "")
    set(body, {"a": "", "b": 1, "c": nil}) ;; replace_all_patterns(body, "value", "^$", "x")
  `,
  ),
  ...statements(
    log,
    differing('Glob', {
      [glob(['aéb', 'a?b']).join(' ;; ')]: 'log.body = "HIT"',
      [glob(['', '?']).join(' ;; ')]: 'log.body = ""',
    }),
  ),
];
