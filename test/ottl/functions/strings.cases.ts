import { log } from '../../reference/fixtures.ts';
import { literal } from '../../reference/literals.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const CASED = [
  '',
  'myHTTPServer2Go v1.2-x_y  Éa ÀB a1b 12AB/q',
  ' a.b-c/d__E ',
  'MY_METRIC ID _a',
  'k8sPodName IDs',
  'ßŉǆᾳᾀﬁÿ',
  'İΑΣ ẞ',
  '𐐀𐐨',
];
const STRAY = 'Decode(0x61fffe62c3, "nop")';

export default expressions(log, [
  ...fillIn(['ToLowerCase(@)', 'ToUpperCase(@)', 'ToSnakeCase(@)', 'ToCamelCase(@)'], CASED.map(literal)),
  ...fillIn(['ConvertCase("item_countMax", "@")'], ['lower', 'upper', 'snake', 'camel', 'Lower', 'toString']),
  ...fillIn(['Len(@)', 'Split(@, "")', 'Index(@, "b")'], ['""', '"ab"', '"éb"', '"一b"', '"😀b"', STRAY]),
  ...fillIn(
    ['Hex(Substring("a一😀b", @))', 'Substring("a一😀b", @, true)'],
    [
      '0, 1',
      '0, 2',
      '1, 3',
      '2, 1',
      '2, 6',
      '4, 3',
      '0, 9',
      '0, 10',
      '9, 1',
      '0, 0',
      '-1, 1',
      '1, 9223372036854775807',
    ],
  ),
  ...fillIn(
    ['IsValidLuhn(@)'],
    [
      '""',
      '" "',
      '"0"',
      '"00"',
      '" 18 "',
      '"1 8"',
      '"19"',
      '"1\\t8"',
      '"4111-1111"',
      '79927398713',
      '-18',
      '18.0',
      'true',
      '"١٨"',
    ],
  ),
  ...fillIn(
    [
      'Hex(ToUpperCase(@))',
      'Hex(ToLowerCase(@))',
      'ToValidUTF8(@)',
      'ToValidUTF8(@, "")',
      'ToValidUTF8(@, "$&")',
      'SHA1(@)',
      'FNV(@)',
      'Format("%q", [@])',
      'String([@])',
    ],
    [STRAY],
  ),
  ...rules`
    HasPrefix(body, "user")
    HasPrefix(body, "")
    HasPrefix("", "a")
    HasSuffix(body, "cart")
    HasSuffix(body, "Cart")
    TrimPrefix("aab", "a")
    TrimPrefix("ab", "")
    TrimSuffix("abb", "b")
    TrimSuffix("ab", "")
    TrimSuffix("ab", "ab")
    Trim(" \ta ")
    Trim("abcab", "ab")
    Trim(" a ", "")
    Trim("😀a😁", "😀")
    Trim("😀😀", "😀")
    Split("", ",")
    Split(",a,", ",")
    Split("a::b:c", "::")
    Split("a.b", ".")[1]
    Split("a.b", ".")[2]
    Index("abc", "")
    Index("abc", "d")
    Concat([], "-")
    Concat(["a", 1, 1.5, true, nil, 0x0a], "-")
    Concat([0.0000001, 1.0e21, 123456789.0], " ")
    Concat([trace_id.string, span_id], ":")
    Concat(attributes["list"], "")
    Concat(attributes["bytes"], ".")
    Concat(Split("a,b", ","), "")
    Concat(Sort([nil, 0.0000001]), "")
    Concat(ParseJSON("[1,null,{\"a\":\"<\"},1e-7]"), ",")
    ExtractPatterns("ab", "(?P<x>a)(?P<y>c)?(b)")
    ExtractPatterns("ab", "(?<y>b)|(?<x>a)")
    ExtractPatterns("ab", "(?P<x>a)(?P<x>b)")
    ExtractPatterns("ab", "(?P<__proto__>a)")
    ExtractPatterns("ab", "(?P<x>z)")
    ExtractPatterns("ab", "(a)")
    ExtractPatterns("ab", "(?P<x>")
    ExtractPatterns("ab", Concat(["(?P<x>", ".)$"], ""))
    ToValidUTF8("valid é😀")
  `,
  ...differing('Broken UTF-8', {
    'Concat([Substring("é", 0, 1), Substring("é", 1, 1)], "")': '"��"',
    'HasPrefix("é", Substring("é", 0, 1))': 'false',
  }),
]);
