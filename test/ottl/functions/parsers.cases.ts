import { log } from '../../reference/fixtures.ts';
import { call, literal } from '../../reference/literals.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { differing, fillIn, rules } from './rules.ts';

const nested = (depth: number) => `Len(${call('ParseJSON', '['.repeat(depth) + ']'.repeat(depth))})`;
const JSON_TEXTS = [
  ...String.raw`1 null "a" {} [] {"c":1,"b":2.5,"a":[true,false,null],"b":4} {"__proto__":{"a":1},"1":2,"":3} [01] [1.] [.5] [-.5] [+1] [-] [1e] [1e999] [1e-999]
    [-0,1E2] [9007199254740993] [1,] {"a":1,} {"a"} {a:1} {'a':1} {null:1} [nul] [truex] [NaN] [1]x [1][2] [[1] ["a ["\x"] ["\u00zz"] ["\u00e9\/\b\\\""]
    ["\ud800x\ud83d\ude00\udc00"] ["\ud800\u0041"] ["\\ud800"] ["é😀"]`.split(/\s+/),
  '',
  ' ',
  ' \r\n\t[ 1 , { "a" : 2 } ] ',
  '[1 2]',
  '["a\nb\tc"]',
  '["a\0"]',
  '[1]\0x',
  '\ufeff[]',
  '[\f1]',
];
const CSV_ROWS = [
  'a,b,c',
  ',,',
  'a,b',
  'a,b,c,d',
  ' a, b ,c',
  'a,"b,""c""",d',
  'a,b\nc,d',
  '\n\na,b\r\n\n\nc,d\r\n',
  'a,"b\r\n\nc",d\r',
  'a,b"c,d',
  'a,"b"c",d',
  'a,b,"c',
  'a,b,c,d"e',
  'a",b,c',
  '',
  '\n',
];
const PAIRS = [
  'a=1  b="x y" c=\'p q\' d=e=f g=',
  'a=1 b',
  'a="x',
  "a=it's",
  'a="it\'s" b=\'"\'',
  'a="x\\"y" b=x\\"y',
  'a="x\\\\" b=1',
  '"a=b"=c x"y"z=1 ""',
  ' ',
  '',
  'a=1 a=2',
  '=1',
  '__proto__=1',
  'a=\u00a01\u0085 b=\ufeff2',
];
const LEVELS =
  '{"info": [{"equals": ["I", "inf"]}, {"range": "2xx"}], "error": [{"equals": ["E"], "range": {"min": 500, "max": 503}}]}';
const MAPPINGS = [
  '{}',
  '{"x": []}',
  '{"x": [{}]}',
  '{"x": "a"}',
  '{"x": ["a"]}',
  '{"x": [{"equals": "a"}]}',
  '{"x": [{"equals": ["a", 1]}]}',
  '{"x": [{"equals": ["a"], "other": 1}]}',
  '{"x": [{"equals": ["a"], "range": "1xx"}]}',
  '{"x": [{"equals": ["a"], "range": {"min": 1}}]}',
  '{"x": [{"equals": ["a"], "range": {"min": 1.0, "max": 2}}]}',
  '{"x": [{"equals": ["a", body]}]}',
];

export default expressions(
  log,
  [
    ...JSON_TEXTS.map((text) => call('ParseJSON', text)),
    nested(128),
    ...differing('`ParseJSON`', { [nested(129)]: 'run error' }),
    ...fillIn(
      [
        'ParseCSV(@, "x,y,z")',
        'ParseCSV(@, "x,y,z", mode = "lazyQuotes")',
        'ParseCSV(@, "x,y,z", mode = "ignoreQuotes")',
      ],
      CSV_ROWS.map(literal),
    ),
    ...PAIRS.map((text) => call('ParseKeyValue', text)),
    ...fillIn(
      [`ParseSeverity(@, ${LEVELS})`],
      ['"inf"', '"E"', '"e"', '"200"', '"constructor"', '199', '200', '299', '300', '503', '504', '200.0'],
    ),
    ...fillIn(['ParseSeverity("a", @)'], MAPPINGS),
    ...rules`
      ParseCSV("a", "")
      ParseCSV("a,b", "x,x")
      ParseCSV("a,b", "\"x\", __proto__")
      ParseCSV("a|b", "x|y", "|")
      ParseCSV("a😀\"b\"", "x,y", "😀", ",")
      ParseCSV("a,b", "x;y", header_delimiter = ";")
      ParseCSV("a,b", "x,y", "")
      ParseCSV("a,b", "x,y", ",,")
      ParseCSV("a,b", "x,y", ",", "::")
      ParseCSV("a\"b", "x\"y", "\"")
      ParseCSV("a\nb", "x\ny", "\n", mode = "ignoreQuotes")
      ParseCSV("a,b", "x,y", mode = "loose")
      ParseKeyValue(" a = 1 , b = \" 2 \",,=3", "=", ",")
      ParseKeyValue("a=1, ", pair_delimiter = ",")
      ParseKeyValue("a:=1||b:='2||3'|", ":=", "||")
      ParseKeyValue("a=1", "")
      ParseKeyValue("a=1", "=", "")
      ParseKeyValue("a=1", "=", "=")
      ToKeyValueString(attributes)
      ToKeyValueString(attributes, ":", ",", true)
      ToKeyValueString({})
      ToKeyValueString({"a b": "x\"y", "c": "x \"y\"", "g": [1, "<a"], "h": "\\ =", "i": ""})
      ToKeyValueString({"b": 1, "a": 2, "é": 1, "B": 1}, sort_output = true)
      ToKeyValueString({"b": 1}, "")
      ToKeyValueString({"b": 1}, "=", "=")
    `,
  ],
  { unordered: true },
);
