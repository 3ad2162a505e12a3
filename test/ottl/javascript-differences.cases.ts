// Places where the obvious JavaScript gives another answer than Go, without any error.
import { log, span } from '../reference/fixtures.ts';
import { logFixture, spanFixture } from '../reference/otlp-builders.ts';
import { conditions, expressions, statements } from '../reference/ottl-cases.ts';
import { lines } from './lines.ts';

const awkwardKeys = logFixture('awkward keys', {
  attributes: new Map<string, unknown>([
    ['b', 1],
    ['10', 2],
    ['__proto__', new Map([['polluted', true]])],
    ['2', 3],
    ['', 4],
  ]),
});

const kinds = spanFixture(
  'kinds',
  [0, 1, 2, 3, 4, 5].map((kind) => ({ name: 'a', kind })),
);

const PRINTED =
  String.raw`2.0 -0.0 0.000001 0.00000001 100000000000000000000.0 1.0e21 9223372036854775807 0x01ff true nil
  Double("nan") Double("-inf") [Double("inf")] [0.00000001,0x01,nil] {"b":1,"a":2.0,"10":[],"2":{}}
  ["<&>\u2028\b\f\x7f\x01é"] {"\uffff":1,"😀":2}`.split(/\s+/);

/** A pattern, and the text that it runs on. */
const PATTERNS = lines`
  ^.$ ;; 😀
  ^.$ ;; \r
  ^.$ ;; \u2028
  ^[^a]$ ;; 😀
  a$ ;; a\n
  (?m)^b$ ;; a\nb\rc\nb
  (?s)a.b ;; a\nb
  \\s ;; \v\u00a0\ufeff\t
  \\w+ ;; wörld
  \\bö ;; wö ö
  \\d ;; ٣3
  (?i)k ;; \u212a
  (?i)\\W ;; \u017f-
  (?i)É ;; é
  a(?i)b|c ;; aB C Ab
  (?U)a+ ;; aaa
  [[:alpha:]]+ ;; ab1
  \\pL\\p{Greek} ;; aβ
  \\p{Letter}+[\\P{decimal_number}] ;; aé!1
  \\p{greek}\\p{ASCII}\\pl ;; βaé
  \\p{LC}\\p{Cased_Letter}\\p{^Assigned} ;; aB\u0378
  \\p{Old_Italic} ;; 𐌀
  \\p{Unknown} ;; a
  \\Q\\p{letter}\\E ;; \\p{letter}
  \\x{1F600} ;; 😀
  \\Qa.\\E ;; a. ab
  \\Aa|b\\z ;; aabb
  []a] ;; a]
  [^] ;; a
  a{,2} ;; a{,2}
  a{1001} ;; a
  a** ;; a
  (?=a) ;; a
  (?<!a)b ;; b
  (a)\\1 ;; aa
  \\u0041 ;; A
  (?:(a)|b)+ ;; ab
  (a*)* ;; b
  (|a)+ ;; aa
  a* ;; baaac
  \\b ;; a b
  x* ;; é😀
  \\w+@ ;; a@b@ c@
  (?P<n>a)|(?P<n>b) ;; ab
`;

const TEMPLATES =
  '$1 $2$1 $1x ${1}x $01 $3 $10 $0 $name ${name}s $names $$1 $ ${ ${} ${1 $& $` $<name> $é \\\\1'.split(' ');

export default [
  // Ints and doubles, full int64, exact nanoseconds.
  ...expressions(
    span,
    lines`
      [attributes["int"], attributes["whole"], 2.0 * 2, 4 / 2, Int(2.0), Double(2), ParseJSON("[2]")]
      [IsInt(attributes["whole"]), IsDouble(attributes["whole"]), IsInt(9007199254740993 + 0), IsDouble(1.0e300 + 0)]
      [9007199254740993, Int("9223372036854775807"), Int(9007199254740994.0), Double(9007199254740993)]
      [Int(Double("nan")), Int(1.0e19), Int(-0.9)]
      [start_time_unix_nano + 1, UnixNano(start_time), Nanosecond(end_time), Nanoseconds(end_time - start_time)]
      [Len("é"), Len("😀"), Len(attributes["string"]), Len(Substring("é", 0, 1))]
      [SPAN_KIND_INTERNAL, SPAN_KIND_SERVER, kind]
      Format("%d %5.2f %v %q %x %t %s", [1, 1.005, 2.0, "é", "hi", true, 1])
      FormatTime(start_time, "%Y-%m-%d %j %H:%M:%S.%f %z")
      UnixNano(Time("2024-02-29 23:59:59.123456789", "%Y-%m-%d %H:%M:%S.%s", "UTC"))
    `,
  ),
  ...statements(kinds, ['set(name, kind.string)']),
  ...conditions(kinds, ['kind == SPAN_KIND_CLIENT']),
  // No coercion, and nil.
  ...conditions(
    span,
    lines`
    "1" == 1
    0 == false
    "" == false
    nil == false
    nil == 0
    nil < 1
    nil >= 0
    "2" > 1
    [] == ""
    attributes["empty"] == attributes["missing"]
  `,
  ),
  // Stringifying, by converter and by path.
  ...expressions(
    log,
    PRINTED.map((value) => `String(${value})`),
  ),
  ...expressions(
    log,
    PRINTED.map((value) => [
      `set(cache["a"], body)`,
      `set(body, ${value})`,
      'set(cache["b"], body.string)',
      'set(body, cache["a"])',
      'cache["b"]',
    ]),
  ),
  ...expressions(
    span,
    lines`
    String([attributes["map"], attributes["list"], start_time, Duration("1s"), span_id])
    String(attributes)
    String(events)
  `,
  ),
  // RE2, `$` expansion and globs.
  ...statements(
    log,
    PATTERNS.map(([pattern, text]) => [
      `set(body, "${text}")`,
      `replace_pattern(body, "${pattern}", "<$0|$1|$n>")`,
    ]),
  ),
  ...statements(
    log,
    TEMPLATES.map((template) => `replace_pattern(body, "(?P<name>user) (\\\\d)", "${template}")`),
  ),
  ...statements(
    log,
    ['user*', 'user ? *', '*{cart,bag}', 'user [0-9]*', 'user [!7]*', 'user.*', 'cart'].map(
      (glob) => `replace_match(body, "${glob}", "$1")`,
    ),
  ),
  // The order of keys, and keys that objects inherit.
  ...statements(
    awkwardKeys,
    lines`
      set(body, Keys(attributes))
      set(body, attributes)
      set(body, [attributes["__proto__"], attributes["polluted"], attributes["constructor"], attributes[""]])
      set(attributes["1"], 5) ;; set(attributes["b"], 6) ;; set(body, Keys(attributes))
      set(attributes["constructor"]["prototype"]["a"], 1)
      set(body, {"__proto__": {"a": 1}, "toString": 2})
      set(body, ParseJSON("{\"__proto__\": {\"a\": 1}}"))
      set(body, Split("a", "")["length"])
      set(body, constructor)
      set(body, Len(constructor=1))
      toString(body)
      delete_key(attributes, "b")
    `,
  ),
];
