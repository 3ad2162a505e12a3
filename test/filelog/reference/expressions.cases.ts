import { LOAD_ERROR } from '../../reference/outcome.ts';
import { fileCases, type Row } from './file-cases.ts';

const line = '{"s":"Hello","i":3,"f":2.5,"t":true,"z":null,"l":["a",1],"m":{"k":"v","a.b":1}}\n';

/** The body becomes the expression's value, and a failure drops the record. */
function row(expression: string): Row {
  const operators = [
    { type: 'json_parser', parse_ints: true },
    { type: 'add', field: 'body', value: `EXPR(${expression})`, on_error: 'drop' },
    { type: 'remove', field: 'attributes' },
  ];
  const differs = expression.startsWith('unknown')
    ? { row: 'filelog: mistakes in operators', ours: LOAD_ERROR }
    : undefined;
  return [expression, JSON.stringify({ operators }), line, differs];
}

export default fileCases(
  String.raw`
attributes.s == "Hello"
attributes.s != 'Hello'
attributes.i == 3.0
attributes.i == "3"
attributes.f > 2 and attributes.f <= 2.5
attributes.s < "a"
attributes.s < 1
attributes.no < 1
1 < attributes.i < 3
attributes.no == nil
attributes.z == nil
attributes.no.deeper == nil
attributes.no?.deeper.still == nil
attributes.s.deeper
attributes.m.k
attributes["m"]["a.b"]
attributes.l[0]
attributes.l[-1]
attributes.l[2]
attributes.l == ["a", 1]
attributes.m
resource.no
attributes.t && !false
attributes.t or attributes.no.deeper
false || attributes.s
attributes.s and true
attributes.no or true
not attributes.t
not attributes.no
not attributes.i == 3
not (attributes.i == 4)
true or false and false
attributes.i in [1, 2, 3.0]
attributes.s not in ["a", "b",]
"k" in attributes.m
"s" in attributes
1 in attributes.l
"a" in attributes.no
"H" in attributes.s
attributes.no in ["a"]
attributes.no in attributes.m
attributes.s matches "^H.l+o$"
attributes.s not matches "(?i)hello"
attributes.s matches attributes.s
attributes.no matches "a"
attributes.no not matches "a"
attributes.i matches "3"
attributes.s matches "("
attributes.s contains "ell"
attributes.s not contains "ell"
attributes.no contains "a"
attributes.l contains "a"
attributes.s startsWith "He" and attributes.s endsWith "lo"
attributes.s + " " + attributes.m.k
attributes.s + attributes.i
attributes.s + attributes.no
attributes.i + 1
attributes.i + 1.0
attributes.i - -1
-attributes.f
attributes.no ?? "fallback"
attributes.s ?? "fallback"
attributes.t ? "yes" : "no"
attributes.i > 5 ? 1 : attributes.i > 2 ? 2 : 3
attributes.s ? 1 : 2
env("FILELOG_STAGE")
env("FILELOG_UNSET") == ""
"tab\t quote\" \u00e9 \x41 \\"
"\d"
1_000
0x1F
1e3
.5
9007199254740993
nil
unknown == nil
attributes.s ==
(attributes.s
attributes.s = "a"
"open
`
    .trim()
    .split('\n')
    .concat('`raw\\d`')
    .map(row),
);
