import { log } from '../../../reference/fixtures.ts';
import { call, literal, NOT_STRINGS } from '../../../reference/literals.ts';
import { expressions } from '../../../reference/ottl-cases.ts';
import { SAMPLES } from './samples.ts';

const grok = (text: string, pattern: string): string => call('ExtractGrokPatterns', text, pattern);
const named = (text: string, pattern: string, definitions: string[] = []): string =>
  `ExtractGrokPatterns(${literal(text)}, ${literal(pattern)}, true, ${JSON.stringify(definitions)})`;

export default expressions(
  log,
  [
    ...Object.entries(SAMPLES).flatMap(([name, texts]) => texts.map((text) => grok(text, `%{${name}}`))),
    named(SAMPLES.COMBINEDAPACHELOG![0]!, '%{COMBINEDAPACHELOG}'),
    named('a 12', '%{WORD} %{INT:n}'),
    named('a 12', '%{WORD} %{INT}'),
    named('a', 'a'),
    named('a', '(?P<x>a)'),
    named('none', '%{INT:n}'),
    grok('a', 'a'),
    grok('a', ''),
    grok('', '%{DATA:x}'),
    grok('a b', '%{WORD} %{WORD}'),
    grok('a b', '%{WORD:x} %{WORD:x}(?P<x>z)?'),
    grok('a', '%{WORD:x}%{DATA:y}%{INT:z:int}?'),
    grok('a', '(?<x>a)(b)?'),
    grok('a', '(?P<x.y>a)'),
    grok('a', '(?P<x___y>a)'),
    grok('P<x>', '\\(?P<x>%{DATA:y}'),
    grok('\\a', '\\\\(?P<x>a)'),
    grok('P', '(?P<x>[(?P<y>])'),
    grok('a', '%{WORD:__proto__}'),
    grok('a', '%{NOPE:x}'),
    grok('a', '%{word:x}'),
    grok('a', '%{constructor:x}'),
    grok('a', '('),
    grok('aa', '(%{WORD})\\1'),
    grok('A', '(?i)(?P<x>a)'),
    ...['a.b', 'a___b', 'a-b', '[a][b]', '', 'a:', 'a:int:x', 'a+b', '1'].map((field) =>
      grok('1', `%{WORD:${field}}`),
    ),
    ...['int', 'long', 'float', 'double', 'bool', 'boolean', 'string', 'INT', 'other'].flatMap((type) =>
      ['1', '-2.5', 'true'].map((text) => grok(text, `%{NOTSPACE:x:${type}}`)),
    ),
    grok('9223372036854775807', '%{INT:x:int}'),
    grok('9223372036854775808', '%{INT:x:int}'),
    grok('1 2', '%{INT:x:int} %{INT:x}'),
    grok('1 2', '%{INT:x:int} %{INT:x:float}'),
    ...[
      ['A=1=2'],
      ['A'],
      ['A='],
      [' A = 1 '],
      ['A=2', 'A=1'],
      ['A=%{A}'],
      ['A=%{B}', 'B=%{INT:inner:int}'],
      ['A=1', 'A:B=2'],
      ['A=1', '=2', 'B=('],
      ['A=%{USER}', 'USERNAME=2'],
    ].map((definitions) => named('1=2', '%{A:a}', definitions)),
    'ExtractGrokPatterns("x", Concat(["%{WORD:a", "}"], ""))',
    'ExtractGrokPatterns("x", Concat(["(", body], ""))',
    'ExtractGrokPatterns("x", body, true)',
    'ExtractGrokPatterns(body, "%{INT:id:int}", named_captures_only = true, pattern_definitions = [])',
    'ExtractGrokPatterns(body, "a", "true")',
    'ExtractGrokPatterns(body, "a", true, [1])',
    'ExtractGrokPatterns(body)',
    ...NOT_STRINGS.flatMap((value) => [
      `ExtractGrokPatterns(${value}, "%{WORD}")`,
      `ExtractGrokPatterns(body, ${value})`,
    ]),
    { rule: grok('inbound', '%{CISCO_DIRECTION}'), differs: { row: 'Grok patterns', ours: 'load error' } },
  ],
  { unordered: true },
);
