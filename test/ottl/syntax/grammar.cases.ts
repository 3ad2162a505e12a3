import { span } from '../../reference/fixtures.ts';
import { conditions, expressions, statements } from '../../reference/ottl-cases.ts';
import { lines } from '../lines.ts';

const numbers =
  `0 00 010 09 1_000 0b1 1. .5 08.5 1.0e3 1.e3 .5E-2 1.0e 1e3 1.5e400 1.0e-400 +1 -1 --1 -+1 -0 -0.0
  9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775807 -9223372036854775808
  0x 0x1 0xAb 0XAB 0x00ff`.split(/\s+/);

const strings = lines`
  ""
  "\a\b\f\n\r\t\v\\\""
  "\101\x41\u00e9\U0001F600"
  "\xc3\xa9\377"
  "\u2028\x00"
  "\."
  "\'"
  "\d"
  "\400"
  "\x4"
  "\ud800"
  "\U00110000"
  'a'
  "unterminated
  "nil and true"
`;

const collections = lines`
  []
  [1, "a", 1.0, true, nil, 0x01, [2], {"a": 3}, name, Len(name), 1 + 1, SPAN_KIND_CLIENT]
  [1,]
  [,]
  [1 2]
  [1][0]
  [start_time]
  [attributes["list"], attributes["map"], Split("a,b", ",")]
  {}
  {"b": 1, "a": 2, "10": 3, "2": 4}
  {"a": 1,}
  {"a": 1 "b": 2}
  {"a": 1,,}
  {,}
  {"a"}
  {"a": 1}["a"]
  {"a": 1, "b": 2, "a": 3}
  {"a": nil, "b": 0x01, "c": [[1]], "d": {"e": {}}}
  {"a": [{"b": name}]}
  {"a": [[{"b": 1}]]}
  {"a": attributes["map"]}
  {"a": [attributes["map"]]}
  {"a": attributes["list"]}
  {"a": Split("a", "")}
  {"a": start_time}
  {name: 1}
  {kind: 1}
  {ToUpperCase("a"): 1}
  {attributes["list"][0]: 1, "b": 2}
  {1: 1}
  {nil: 1}
  {("a"): 1}
  {name + name: 1}
`;

const placement = lines`
  (1)
  (name)
  ((attributes["map"]))
  ("a")
  (nil)
  (true)
  ([1])
  (SPAN_KIND_SERVER)
  SPAN_KIND_SERVER + 1
  "a" + "b"
  1 + nil
  -true
  - 1
  - -1
  1 -1
  1 - - 1
  1 == 1
  not true
  span . name
  attributes ["map"] ["b"]
  Len (name)
  len(name)
  Len(name,)
  nAme
  where
  TRUE
  SHA1
  Len(Sha1)
  [(a) => 1]
  Len((a) => 1)
`;

export default [
  ...expressions(span, [...numbers, ...strings, '"two\nlines"', '\t1\r\n+\f2', '1\u00a0+ 2', '1\v+ 2']),
  ...expressions(span, [
    ...collections,
    ...placement,
    { rule: 'Le n(name)', differs: { row: 'Space inside a name', ours: 'load error' } },
  ]),
  ...conditions(
    span,
    lines`
      true
      false
      (true)
      not true
      not(false)
      not not true
      not (not true)
      not name == "a"
      ((name == "GET /cart"))
      (1 + 1) == 2
      (Len(name) + 1) > 1 and (IsString(name))
      (IsString(name)) == true
      (true) == true
      not (Len(name)) > 1
      true or false and false
      (true or false) and false
      not false and false
      kind == 2and true
      true andtrue
      1 < 2 < 3
      name
      attributes["bool"]
      nil
      "a"
      name = "a"
      name === "a"
      name <> "a"
      name == "a" && true
      name == "a" || true
      !IsString(name)
      true AND true
      name matches "GET"
      name =~ "GET"
      kind in [1, 2]
      where true
      true where true
      true # comment
      isString(name)
      IsString(name) IsString(name)
      notname == 1
      nilx == 1
    `,
  ),
  ...statements(
    span,
    lines`
      set(name, "a") where true
      set(name, "a") where false
      set (name, "a")where kind==2
      set(name, "a") where
      set(name, "a") where name
      set(name, "a") WHERE true
      set(name, "a") where true where true
      set(name, "a")["a"]
      set(name, "a");
      set(name, "a") set(name, "b")
      set(name, set(name, "a"))
      Set(name, "a")
      Len(name)
      name = "a"
      set
    `,
  ),
];
