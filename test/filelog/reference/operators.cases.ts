import { LOAD_ERROR } from '../../reference/outcome.ts';
import { fileCases, lines, operators } from './file-cases.ts';

const json = 'type: json_parser';
const toBody = 'type: json_parser, parse_to: body';
const nested = lines('{"a":{"b":{"c":1},"d":"x"},"e":"y"}');
const values = (...list: string[]) => lines(...list.map((value) => `{"v":${value}}`));
const time = (settings: string) =>
  operators(
    `${json}, parse_ints: true`,
    `type: time_parser, parse_from: attributes.v, ${settings}`,
    'type: remove, field: attributes',
  );
const severity = (settings: string) =>
  operators(toBody, `type: severity_parser, parse_from: body.v, ${settings}`);
const recombine = (settings: string) =>
  operators(`type: recombine, combine_field: body, force_flush_period: 1s, ${settings}`);
const first = `is_first_entry: 'body matches "^S"'`;
const last = `is_last_entry: 'body matches ";$"'`;
const pod = 'pods/shop_cart-7d9_49cc7c1f-d370-2c40-b268-6ea7486091d6/web/3.log';
const container = (settings = '') => `include_file_path: true\n${operators(`type: container, ${settings}`)}`;
const bare = (settings = '') => operators(`type: container, add_metadata_from_filepath: false, ${settings}`);
const docker = (log: string, more = '') =>
  `{"log":${JSON.stringify(log)},"stream":"stdout","time":"2024-03-30T08:31:20.545192187Z"${more}}`;
const cri = (second: number, rest: string) => `2024-03-30T08:31:0${second}.5Z ${rest}`;
const ids = '{"trace_id":"480140F3D770A5AE32F0A22B6A812CFF","span_id":"92c3792d54ba94f3","trace_flags":"01"}';

export default fileCases([
  [
    'json_parser',
    operators(json),
    lines(
      '{"s":"é","n":1,"f":1.5,"big":9007199254740993,"b":true,"z":null,"l":[1,"a",{"k":[]}],"m":{},"s":"again"}',
    ),
  ],
  [
    'json_parser with parse_ints',
    operators(`${json}, parse_ints: true`),
    lines(
      '{"n":1,"f":1.0,"e":1e2,"big":9007199254740993,"huge":18446744073709551616,"l":[-2,{"k":3}],"z":-0}',
    ),
  ],
  [
    'json_parser on other text',
    operators(json),
    lines('plain', '[1]', '"text"', '3', 'null', '{"a":1} x', '{"a":', '{}'),
  ],
  ['json_parser to the body on other text', operators(toBody), lines('[1]', '"text"', '3', 'null')],
  [
    'json_parser between fields',
    operators(json, `${json}, id: inner, parse_from: attributes.inner, parse_to: resource.to.here`),
    lines('{"inner":"{\\"a\\":1}"}', '{"inner":5}', '{}'),
  ],
  [
    'parsed keys merge into what is there',
    `attributes: {a: old, keep: kept}\n${operators('type: add, field: attributes.m.old, value: 1', json)}`,
    lines('{"a":"new","m":{"new":2}}'),
  ],
  ['parse_to resource', operators(`${json}, parse_to: resource`), lines('{"a":"1"}', '{"a":"2"}')],
  ['on_error drop', operators(`${json}, on_error: drop`), lines('bad', '{"a":1}')],
  ['on_error drop_quiet', operators(`${json}, on_error: drop_quiet`), lines('bad', '{"a":1}')],
  [
    'on_error send_quiet goes on',
    operators(`${json}, on_error: send_quiet`, 'type: add, field: attributes.next, value: ran'),
    lines('bad'),
  ],
  [
    'a missing parse_from with on_error drop',
    operators(`${json}, parse_from: attributes.no, on_error: drop`),
    lines('x'),
  ],
  ['if', operators(`${json}, if: 'body matches "^{"', on_error: drop`), lines('plain', '{"a":1}')],
  [
    'an if that fails',
    operators(`type: add, field: attributes.a, value: b, if: 'body > 1', on_error: drop`),
    lines('x'),
  ],
  [
    'embedded blocks',
    operators(
      `${json}, timestamp: {parse_from: attributes.t, layout: '%Y-%m-%d %H:%M:%S'}, severity: {parse_from: attributes.l}, trace: {trace_id: {parse_from: attributes.i}}, body: attributes.m, scope_name: {parse_from: attributes.s}`,
    ),
    lines(
      '{"t":"2024-01-02 03:04:05","l":"warn","i":"480140f3d770a5ae32f0a22b6a812cff","m":"hi","s":"lib"}',
      '{"t":"bad","l":"error","m":{"k":1},"s":"lib"}',
      '{"t":"2024-01-02 03:04:05","s":1}',
    ),
  ],
  [
    'an embedded block that fails with on_error drop',
    operators(`${json}, on_error: drop, severity: {parse_from: attributes.l}`),
    lines('{"l":"info"}', '{}'),
  ],
  ['a body block with parse_to body', operators(`${toBody}, body: body.m`), ''],
  [
    'regex_parser',
    operators(`type: regex_parser, regex: '(?P<ip>[\\d.]+) (\\w+)(?: (?P<rest>.+))?'`),
    lines('from 10.0.0.1 GET /a', '10.0.0.2 PUT', 'nothing'),
  ],
  [
    'regex_parser with a cache',
    operators(`type: regex_parser, regex: '(?i)^(?<word>[[:alpha:]]+)', cache: {size: 2}`),
    lines('Ab', 'Ab', 'c'),
  ],
  ['regex_parser with no named group', operators(`type: regex_parser, regex: '(a)'`), ''],
  ['regex_parser with a lookahead', operators(`type: regex_parser, regex: '(?P<a>a)(?=b)'`), ''],
  [
    'csv_parser',
    operators(`type: csv_parser, header: 'a,b,c'`),
    lines('1,2,3', '"x,y","say ""hi""",', '1,2', '1,2,3,4', 'a"b,2,3', '1, 2 ,3'),
  ],
  [
    'csv_parser with delimiters',
    operators(`type: csv_parser, header: 'a|b', header_delimiter: '|', delimiter: "\\t"`),
    lines('1\t2'),
  ],
  [
    'csv_parser with lazy_quotes',
    operators(`type: csv_parser, header: 'a;b', delimiter: ';', lazy_quotes: true`),
    lines('a"b;"c"d"'),
  ],
  [
    'csv_parser with ignore_quotes',
    operators(`type: csv_parser, header: 'a,b', ignore_quotes: true`),
    lines('"x,y"', '"x,y",z'),
  ],
  [
    'csv_parser on several lines',
    `multiline: {line_start_pattern: '^\\d'}\n${operators(`type: csv_parser, header: 'a,b,c'`)}`,
    lines('1,"x', 'y",z', '2,p', 'q,r'),
  ],
  [
    'csv_parser with a missing header_attribute',
    operators('type: csv_parser, header_attribute: h'),
    lines('1,2'),
  ],
  ['csv_parser with one column', operators('type: csv_parser, header: a'), lines('1')],
  ['csv_parser with no header', operators('type: csv_parser'), ''],
  [
    'csv_parser with both quote options',
    operators(`type: csv_parser, header: 'a,b', lazy_quotes: true, ignore_quotes: true`),
    '',
  ],
  ['csv_parser with a long delimiter', operators(`type: csv_parser, header: 'a::b', delimiter: '::'`), ''],
  [
    'key_value_parser',
    operators('type: key_value_parser'),
    lines(`a=1  b="x y" c='z' d=e=f g=`, 'a=1 lone', 'a="open', 'a=1\tb=2'),
  ],
  [
    'key_value_parser with delimiters',
    operators(`type: key_value_parser, delimiter: ':', pair_delimiter: '||'`),
    lines('a: 1 || b :two words||a:3'),
  ],
  [
    'key_value_parser with equal delimiters',
    operators(`type: key_value_parser, delimiter: ':', pair_delimiter: ':'`),
    '',
  ],
  [
    'uri_parser',
    operators('type: uri_parser'),
    lines(
      'https://me:secret@Example.com:8443/a%20b/c?x=1&x=2&y=a+b%21&z#part',
      '/app?user=admin',
      '?a=1',
      'a=1&b=2',
      'example.com/path',
      'http://[::1]:80',
      'mailto:a@b.c',
      'http://a b/',
      '/%zz',
      '/a b/é?bad=%zz&ok=1;2&k=v',
      '//host/p',
      '?',
    ),
  ],
  ['strptime', time(`layout: '%d/%b/%Y:%H:%M:%S %z'`), values('"10/Oct/2023:13:55:36 -0700"', '"bad"', '5')],
  [
    'strptime with a fraction',
    time(`layout: '%Y-%m-%dT%H:%M:%S.%LZ'`),
    values('"2024-01-02T03:04:05.678Z"', '"2024-01-02T03:04:05.678912345Z"', '"2024-01-02T03:04:05Z"'),
  ],
  [
    'strptime with a location',
    time(`layout: '%F %T', location: America/New_York`),
    values('"2024-07-01 12:00:00"', '"2024-01-01 12:00:00"'),
  ],
  [
    'strptime with a location and a literal Z',
    time(`layout: '%FT%TZ', location: Asia/Tokyo`),
    values('"2024-07-01T12:00:00Z"'),
  ],
  [
    'strptime with zone names',
    time(`layout: '%F %T %Z', location: Europe/Berlin`),
    values(
      '"2024-07-01 12:00:00 CEST"',
      '"2024-07-01 12:00:00 UTC"',
      '"2024-07-01 12:00:00 EST"',
      '"2024-07-01 12:00:00 PDT"',
    ),
  ],
  [
    'time_zone_locations',
    time(`layout: '%F %T %Z', time_zone_locations: {PDT: America/Los_Angeles, IST: Asia/Kolkata}`),
    values('"2024-07-01 12:00:00 PDT"', '"2024-07-01 12:00:00 IST"', '"2024-07-01 12:00:00 UTC"'),
  ],
  [
    'time_zone_locations with no zone in the layout',
    time(`layout: '%F', time_zone_locations: {PDT: America/Los_Angeles}`),
    '',
  ],
  [
    'gotime',
    time(`layout_type: gotime, layout: '2006-01-02T15:04:05.999999999Z07:00'`),
    values('"2024-01-02T03:04:05.123456789+05:30"', '"2024-01-02T03:04:05Z"', '"1960-01-02T03:04:05Z"'),
  ],
  ...['s', 'ms', 'us', 'ns'].map((layout): [string, string, string] => [
    `epoch ${layout}`,
    time(`layout_type: epoch, layout: ${layout}`),
    values('1136214245', '"1136214246"', '1136214247.75', '"1136214248.5"', '"x"', 'true'),
  ]),
  ...['s.ms', 's.us', 's.ns'].map((layout): [string, string, string] => [
    `epoch ${layout}`,
    time(`layout_type: epoch, layout: ${layout}`),
    values(
      '1136214245',
      '"1136214246"',
      '1136214247.123',
      '"1136214248.5"',
      '"1136214249.123456789"',
      '1136214250.123456',
    ),
  ]),
  [
    'epoch from a double',
    operators(`${toBody}, timestamp: {parse_from: body.v, layout_type: epoch, layout: ms}`),
    values('1700000000123'),
  ],
  ['an unknown epoch layout', time('layout_type: epoch, layout: days'), ''],
  ['an unknown directive', time(`layout: '%Q'`), ''],
  ['an unknown location', time(`layout: '%F', location: Mars/Base`), ''],
  ['no layout', time(''), ''],
  [
    'severity names',
    severity(''),
    values(
      '"INFO"',
      '"Warning"',
      '"warning2"',
      '"err"',
      '"err3"',
      '"error4"',
      '"fatal"',
      '"critical"',
      '"trace2"',
      '"17"',
      '9',
      '25',
      '9.5',
      'true',
      'null',
      '""',
    ),
  ],
  [
    'severity mapping',
    severity(
      'mapping: {error: [Oops, 5xx], warn: {min: 30, max: 32}, info2: 200, debug: [{min: 3, max: 1}], fatal: info}',
    ),
    values('"OOPS"', '503', '"599"', '31', '33', '200', '2', '"info"', '"warn"'),
  ],
  ['severity with no preset', severity('preset: none, mapping: {error: e}'), values('"e"', '"error"')],
  ['severity with the otel preset', severity('preset: otel'), values('"warn"', '"warning"', '"9"')],
  [
    'severity with overwrite_text',
    severity('overwrite_text: true, mapping: {info3: note}'),
    values('"note"', '"warning"', '"other"'),
  ],
  ['severity mapped from a bool', severity('mapping: {error: true}'), values('true', '"true"')],
  ['severity mapped to a number', severity(`mapping: {'17': e, WARN: w}`), values('"e"', '"w"')],
  ['severity mapped to default', severity('mapping: {default: info}'), values('"info"')],
  [
    'an unknown severity',
    severity('mapping: {loud: x}'),
    '',
    { row: 'filelog: mistakes in operators', ours: LOAD_ERROR },
  ],
  [
    'trace_parser',
    operators(toBody, 'type: trace_parser'),
    lines(
      ids,
      '{"trace_id":"zz","span_id":"92c3792d54ba94f3"}',
      '{"trace_id":"abcd","span_id":"92c3792d54ba94f3ff","trace_flags":"0203"}',
      '{"trace_flags":"1"}',
      '{"span_id":12}',
      '{"trace_id":"abcdzz"}',
      '{}',
    ),
  ],
  [
    'trace_parser with on_error drop',
    operators(toBody, 'type: trace_parser, on_error: drop'),
    lines('{"trace_id":"zz"}', '{"trace_id":"abcd"}', '{"trace_id":""}', '{"span_id":12}', '{}'),
  ],
  [
    'trace_parser with fields',
    operators(
      json,
      'type: trace_parser, trace_id: {parse_from: attributes.trace_id}, span_id: {parse_from: attributes.span_id}, trace_flags: {parse_from: attributes.trace_flags}',
    ),
    lines(ids),
  ],
  [
    'container: docker',
    container(),
    { [pod]: lines(docker('hello\n'), docker('part '), docker('more', ',"attrs":{"a":"b"}')) },
  ],
  [
    'container: containerd',
    container(),
    { [pod]: lines(cri(1, 'stdout F hello  there'), cri(2, 'stderr F'), cri(3, 'stdout F  {"a":1}')) },
  ],
  ['container: CRI-O', container(), { [pod]: lines('2024-04-13T07:59:37.505201169-05:00 stderr F hello') }],
  [
    'container: partial lines',
    container(),
    {
      [pod]: lines(
        cri(1, 'stdout P one'),
        cri(2, 'stdout P two'),
        cri(3, 'stdout F three'),
        cri(4, 'stdout F four'),
      ),
    },
  ],
  [
    'container: partial lines of two streams',
    container(),
    { [pod]: lines(cri(1, 'stdout P one'), cri(2, 'stderr F error'), cri(3, 'stdout F two')) },
  ],
  [
    'container: max_log_size',
    bare('max_log_size: 5'),
    lines(cri(1, 'stdout P abc'), cri(2, 'stdout P def'), cri(3, 'stdout P g'), cri(4, 'stdout F h')),
  ],
  [
    'container: other text',
    bare(),
    lines(
      'plain',
      '{"a":1}',
      '{"log":"x","stream":"stdout","time":"bad"}',
      'bad stdout F x',
      cri(1, 'stdin F x'),
      cri(2, 'stdout X odd tag'),
      cri(3, 'stdout F end'),
    ),
  ],
  ['container: a fixed format', bare('format: docker'), lines(docker('a'), cri(1, 'stdout F b'))],
  [
    'container: format crio',
    bare('format: crio'),
    lines(cri(1, 'stdout F b'), '2024-04-13T07:59:37.5+02:00 stdout F c'),
  ],
  [
    'container: format containerd',
    bare('format: containerd'),
    lines(cri(1, 'stdout F b'), '2024-04-13T07:59:37.5+02:00 stdout F c'),
  ],
  ['container: a path of no pod', container(), lines(docker('a'), cri(1, 'stdout F b'))],
  [
    'container: partial lines with no path',
    operators('type: container'),
    lines(cri(1, 'stdout P a'), cri(2, 'stdout F b')),
  ],
  [
    'container: many partial lines',
    bare(),
    lines(...Array(1100).fill(cri(1, 'stdout P ')), cri(2, 'stdout F b')),
  ],
  [
    'container: no stream or no log',
    bare(),
    lines('{"log":"a","time":"2024-03-30T08:31:20Z"}', '{"stream":"stdout","time":"2024-03-30T08:31:20Z"}'),
  ],
  [
    'container: no path with on_error drop',
    operators('type: container, on_error: drop'),
    lines(docker('a'), cri(1, 'stdout F b')),
  ],
  ['container: no path', operators('type: container'), lines(docker('a'), cri(1, 'stdout F b'))],
  [
    'container: a rotated file',
    `include: ['DIR/**/*.log.*']\n${container()}`,
    { [`${pod}.20240330-083120`]: lines(docker('a')) },
  ],
  [
    'container: severity',
    bare('severity: {parse_from: attributes.stream, mapping: {error: stderr, info: stdout}}'),
    lines(docker('a'), cri(1, 'stderr F b')),
  ],
  [
    'container: parse_from',
    operators(json, 'type: container, add_metadata_from_filepath: false, parse_from: attributes.raw'),
    lines(JSON.stringify({ raw: cri(1, 'stdout F b') })),
  ],
  ['container: parse_to', bare('parse_to: attributes.c'), lines(docker('a'))],
  [
    'container, then json_parser',
    operators('type: container, add_metadata_from_filepath: false', json),
    lines(docker('{"a":1}\n'), cri(1, 'stdout P {"b"'), cri(2, 'stdout F :2}')),
  ],
  ['container: an unknown format', bare('format: podman'), ''],
  ['recombine by first entry', recombine(first), lines('x', 'y', 'S 1', 'a', 'b', 'S 2', 'S 3', 'c')],
  ['recombine by last entry', recombine(`${last}, combine_with: ''`), lines('a', 'b;', 'c;', 'd')],
  ['recombine keeps the oldest', `include_file_record_number: true\n${recombine(last)}`, lines('a', 'b;')],
  [
    'recombine keeps the newest',
    `include_file_record_number: true\n${recombine(`${last}, overwrite_with: newest`)}`,
    lines('a', 'b;'),
  ],
  ['recombine with max_batch_size', recombine(`${first}, max_batch_size: 2`), lines('S', 'a', 'b', 'c', 'd')],
  [
    'recombine with max_unmatched_batch_size',
    recombine(`${first}, max_unmatched_batch_size: 2`),
    lines('a', 'b', 'c', 'S', 'd', 'e', 'f'),
  ],
  [
    'recombine by last entry with max_unmatched_batch_size',
    recombine(`${last}, max_unmatched_batch_size: 2`),
    lines('a', 'b', 'c', 'd;', 'e', 'f', 'g', 'h', 'i;'),
  ],
  [
    'recombine with no batch limits',
    recombine(`${first}, max_unmatched_batch_size: 0, max_batch_size: 0`),
    lines('a', 'b', 'S', 'c'),
  ],
  ['recombine with max_log_size', recombine(`${first}, max_log_size: 5`), lines('Sé', 'b', 'c', 'd', 'e')],
  [
    'recombine by source',
    operators(
      json,
      `type: recombine, combine_field: attributes.m, source_identifier: attributes.s, is_last_entry: 'attributes.m == "end"'`,
    ),
    lines(
      '{"s":"a","m":"1"}',
      '{"s":"b","m":"2"}',
      '{"m":"3"}',
      '{"s":"a","m":"end"}',
      '{"s":"b","m":"end"}',
      '{"m":"end"}',
    ),
  ],
  [
    'recombine with max_sources',
    operators(
      toBody,
      `type: recombine, combine_field: body.m, source_identifier: body.s, max_sources: 2, is_last_entry: 'body.m == "end"'`,
    ),
    lines(
      '{"s":"a","m":"1"}',
      '{"s":"b","m":"2"}',
      '{"s":"c","m":"3"}',
      '{"s":"a","m":"end"}',
      '{"s":"b","m":"end"}',
      '{"s":"c","m":"end"}',
    ),
  ],
  [
    'recombine with a missing or empty field',
    operators(toBody, `type: recombine, combine_field: body.m, is_last_entry: 'body.end == true'`),
    lines('{"m":""}', '{"m":"1"}', '{"x":2}', '{"m":5}', '{"m":""}', '{"m":"3","end":true}', '{"end":true}'),
  ],
  ['recombine with if', recombine(`${last}, if: 'body != "skip"'`), lines('a', 'skip', 'b;')],
  ['recombine with both conditions', recombine(`${first}, ${last}`), ''],
  [
    'router',
    operators(
      `type: router, routes: [{expr: 'body matches "^{"', output: parse, attributes: {kind: json}}, {expr: 'body contains "x"', output: mark}]`,
      `${json}, id: parse`,
      'type: add, id: mark, field: attributes.marked, value: true',
    ),
    lines('{"x":1}', 'x', 'other'),
  ],
  [
    'router with a default',
    operators(
      `type: router, default: b, routes: [{expr: 'body > 1', output: a}, {expr: 'body == "both"', output: [a, b]}]`,
      'type: add, id: a, field: attributes.a, value: 1',
      'type: add, id: b, field: attributes.b, value: 2',
    ),
    lines('both', 'other'),
    {
      row: 'filelog: copies',
      ours: '{attributes["a"] = 1; attributes["b"] = 2; body = "both"} {attributes["b"] = 2; body = "both"} {attributes["b"] = 2; body = "other"}',
    },
  ],
  ['a route with no output', operators(`type: router, routes: [{expr: 'true'}]`, json), lines('{"a":1}')],
  [
    'output skips operators',
    operators(
      'type: add, field: attributes.a, value: 1, output: end',
      'type: add, id: skipped, field: attributes.b, value: 2',
      'type: add, id: end, field: attributes.c, value: 3',
    ),
    lines('x'),
  ],
  [
    'output to an earlier operator',
    operators(
      'type: add, id: a, field: attributes.a, value: 1, output: c',
      'type: add, id: b, field: attributes.b, value: 2, output: d',
      'type: add, id: c, field: attributes.c, value: 3, output: b',
      'type: add, id: d, field: attributes.d, value: 4',
    ),
    lines('x'),
  ],
  [
    'operators of one type with no id',
    operators(
      'type: add, field: attributes.a, value: 1, output: add2',
      'type: add, field: attributes.b, value: 2',
      'type: add, field: attributes.c, value: 3',
    ),
    lines('x'),
  ],
  [
    'two operators with one id',
    operators(`${json}, id: a`, 'type: add, id: a, field: attributes.c, value: 3'),
    lines('{"b":1}'),
  ],
  ['an unknown output', operators(`${json}, output: nowhere`), ''],
  ['outputs in a circle', operators(`${json}, id: a`, `${json}, id: b, output: a`, json), ''],
  ['an unknown operator', operators('type: magic'), ''],
  [
    'an unknown operator option',
    operators(`${json}, parse_form: body`),
    '',
    { row: 'filelog: mistakes in operators', ours: LOAD_ERROR },
  ],
  ['an unknown on_error', operators(`${json}, on_error: ignore`), ''],
  ['filter', operators(`type: filter, expr: 'body contains "health"'`), lines('GET /health', 'GET /cart')],
  ['filter with drop_ratio 0', operators(`type: filter, expr: 'true', drop_ratio: 0`), lines('one')],
  ['filter with drop_ratio 2', operators(`type: filter, expr: 'true', drop_ratio: 2`), ''],
  [
    'filter with if',
    operators(`type: filter, expr: 'true', if: 'body == "a"'`),
    lines('a', 'b'),
    { row: 'filelog: `if` on', ours: '{body = "b"}' },
  ],
  ['a filter that gives no bool', operators(`type: filter, expr: 'attributes.no'`), lines('one')],
  ['a filter that gives a string', operators(`type: filter, expr: 'body'`), lines('one')],
  [
    'an if that gives a string',
    operators(`type: add, field: body, value: changed, if: 'body', on_error: drop`),
    lines('one'),
  ],
  [
    'an if that gives no bool',
    operators(`type: add, field: body, value: changed, if: 'attributes.no', on_error: drop`),
    lines('one'),
  ],
  [
    'a router with a failing attribute',
    operators(
      `type: router, routes: [{expr: 'true', output: a, attributes: {k: 'EXPR(attributes.no)'}}]`,
      'type: add, id: a, field: attributes.a, value: 1',
    ),
    lines('one'),
    { row: 'filelog: a failing `EXPR()`', ours: '{attributes["a"] = 1; body = "one"}' },
  ],
  [
    'add with text after the expression',
    operators(`type: add, field: body, value: 'EXPR(body) x'`),
    lines('one'),
  ],
  [
    'add with no value',
    operators(`type: add, field: attributes.a`),
    lines('one'),
    { row: 'filelog: mistakes in operators', ours: LOAD_ERROR },
  ],
  ['a filter that fails', operators(`type: filter, expr: 'body > 1'`), lines('one')],
  [
    'add',
    operators(
      'type: add, field: attributes.n, value: 1',
      'type: add, field: attributes.f, value: 1.5',
      `type: add, field: 'resource["a.b"].c', value: {l: [1, x], b: false}`,
      `type: add, field: "attributes['x']['y.z']", value: 'EXPR(body + "!")'`,
      `type: add, field: attributes.text, value: 'a EXPR(body)'`,
    ),
    lines('one'),
  ],
  ['add below a string body', operators('type: add, field: body.a.b, value: 1'), lines('one')],
  [
    'add merges a map',
    operators(
      toBody,
      'type: add, field: body.a, value: {n: 1}',
      'type: add, field: body.e, value: {n: 2}',
      'type: add, field: body, value: {n: 3}',
    ),
    nested,
  ],
  ['add to all attributes', operators('type: add, field: attributes, value: {a: 1}'), lines('one')],
  ['a field with no root', operators(toBody, 'type: move, from: a.d, to: moved'), nested],
  ['a broken field', operators(`type: remove, field: 'attributes["a'`), ''],
  [
    'remove',
    `resource: {r: x}\n${operators(json, 'type: remove, field: attributes.a.b', 'type: remove, field: resource', 'type: remove, field: body')}`,
    nested,
  ],
  [
    'remove of a missing field',
    operators(toBody, 'type: remove, field: body.e, on_error: drop'),
    lines('{"e":null}', '{"f":1}'),
  ],
  [
    'move',
    operators(
      json,
      'type: move, from: attributes.a.b, to: resource.b',
      'type: move, from: attributes.e, to: body',
      'type: move, from: attributes.no, to: body',
    ),
    nested,
  ],
  ['move a map over the body', operators(toBody, 'type: move, from: body.a, to: body'), nested],
  ['move the body below itself', operators('type: move, from: body, to: body.message'), lines('one')],
  ['move to all attributes', operators(toBody, 'type: move, from: body.a, to: attributes'), nested],
  [
    'copy',
    operators(
      toBody,
      'type: copy, from: body.e, to: resource.e',
      'type: copy, from: body.a, to: attributes.a',
      'type: copy, from: body.no, to: body.e',
    ),
    nested,
  ],
  [
    'copy, then change the copy',
    operators(
      toBody,
      'type: copy, from: body.a, to: attributes.a',
      'type: remove, field: attributes.a.d',
      'type: remove, field: attributes.a.b.c',
    ),
    nested,
    {
      row: 'filelog: copies',
      ours: '{attributes["a"] = {"b": {}}; body = {"a": {"b": {"c": 1.0}, "d": "x"}, "e": "y"}}',
    },
  ],
  [
    'retain',
    `resource: {r: x}\n${operators(json, 'type: retain, fields: [attributes.a.b, attributes.no]')}`,
    nested,
  ],
  [
    'retain in every part',
    `resource: {r: x, s: y}\nattributes: {k: v}\n${operators(`${toBody}, severity: {parse_from: body.e}`, 'type: retain, fields: [body.e, resource.s, attributes.no]')}`,
    nested,
  ],
  ['retain nothing', operators('type: retain, fields: []'), ''],
  [
    'flatten',
    operators(toBody, 'type: flatten, field: body.a'),
    nested + lines('{"a":"text"}', '{"a":{"a":1,"e":2},"e":3}', '{}'),
  ],
  ['flatten attributes', operators(json, 'type: flatten, field: attributes.a.b'), nested],
  ['flatten the body', operators(toBody, 'type: flatten, field: body'), nested],
]);
