import { histogram, log, span } from '../../reference/fixtures.ts';
import { literal } from '../../reference/literals.ts';
import { spanFixture } from '../../reference/otlp-builders.ts';
import { conditions, expressions } from '../../reference/ottl-cases.ts';
import { fillIn, rules } from './rules.ts';

const NUMERALS = [
  '',
  ' 1',
  '+1',
  '-0',
  '007',
  '2.0',
  '.5',
  '5.',
  '1e3',
  '1_0',
  '0x10',
  '0x1p-2',
  '1e999',
  'infinity',
  '-Inf',
  'NaN',
  '9007199254740993',
  '9223372036854775807',
  '9223372036854775808',
  '-9223372036854775808',
];
const DOUBLES = [
  '0.0',
  '-0.0',
  '-2.9',
  '0.000001',
  '0.0000001',
  '123456789.0',
  '1.0e20',
  '1.0e21',
  '1.0e30',
  'Double("NaN")',
  'Double("-Inf")',
];
const root = spanFixture('root', { name: 'root', traceId: '01'.repeat(16), spanId: '02'.repeat(8) });

export default [
  ...expressions(log, [
    ...fillIn(['Int(Concat([@], ""))', 'Double(Concat([@], ""))', 'ParseInt(@, 0)'], NUMERALS.map(literal)),
    ...fillIn(['String(@)', 'Int(@)', 'Bool(@)', 'Hex(@)', 'IsEmpty(@)'], DOUBLES),
    ...fillIn(['Bool(Concat(["@"], ""))'], ['1', 't', 'TRUE', 'True', 'tRUE', 'F', 'yes', '']),
    ...fillIn(
      ['ParseInt(@)'],
      [
        '"ff", 16',
        '"0xff", 16',
        '"-Z", 36',
        '"2", 2',
        '"1", 1',
        '"1", 37',
        '"1", -1',
        '"0b1111_0000", 0',
        '"0o17", 0',
        '"0_7", 0',
        '"08", 0',
        '"0x", 0',
        '"1__0", 0',
        '"1_0", 10',
        '"-8000000000000000", 16',
      ],
    ),
    ...fillIn(
      ['Log(@)'],
      [
        '1',
        '0',
        '-1',
        '2',
        '10',
        '0.5',
        '"100"',
        'true',
        'false',
        '9223372036854775807',
        'Double("NaN")',
        'Double("Inf")',
      ],
    ),
    ...fillIn(
      ['Format("%v", [SpanID(@)])'],
      [
        '0x0102030405060708',
        '"0102030405060A0b"',
        '"abcdefgh"',
        '1',
        '"zz02030405060708"',
        '0x01',
        'span_id.string',
        'span_id',
      ],
    ),
    ...fillIn(
      ['Format("%v", [TraceID(@)])', 'Format("%v", [ProfileID(@)])'],
      [`0x${'ab'.repeat(16)}`, `0x${'00'.repeat(16)}`, 'trace_id.string', 'span_id.string'],
    ),
    ...rules`
      Int("2.0")
      Hex(-1)
      Hex("é")
      Double(9007199254740993)
      String(-9223372036854775807 - 1)
      String({"b": "<\u2028\x7f\b\f\x01", "a": 0.0000001, "c": 1.0e21, "d": [1.5e-10, -0.0, 0x01, nil]})
      String({"😀": 1, "\uffff": 2, "B": 3, "a": 4, "10": 5, "9": 6})
      String(ParseJSON("[\"<\\b\", 1e-7]"))
      String([1, 2.0, "<\b", nil, 0x01, 0.0000001])
      String([{"a": 1}, [1], Split("a", ","), attributes["list"]])
      String([time, Duration("1s"), span_id])
      String({"a": Double("NaN")})
      String(Time("2020", "%Y", "Asia/Tokyo"))
      IsString(ToLowerCase(attributes["int"]))
      IsInt(Int(body))
      IsMap(ParseJSON("{}"))
      IsMap(attributes)
      IsEmpty("")
      IsEmpty([])
      IsEmpty({})
      IsEmpty(Duration("0"))
      IsEmpty(Unix(0))
      IsEmpty(Time("0001", "%Y", "UTC"))
      IsEmpty(Time("0001", "%Y"))
      IsEmpty(SpanID(0x0000000000000000))
    `,
  ]),
  ...expressions(
    span,
    fillIn(['Len(@)', 'IsList(@)', 'IsEmpty(@)', 'Format("%T", [@])'], ['events', 'links', 'status']),
  ),
  ...expressions(root, fillIn(['IsEmpty(@)'], ['events', 'links', 'status', 'parent_span_id', 'attributes'])),
  ...expressions(
    histogram,
    fillIn(
      [
        'Len(@)',
        'IsList(@)',
        'Sort(@, "desc")',
        'Concat(@, ",")',
        'Index(@, 3)',
        'MapEach(@, (_, v) => v)',
        'Format("%v %#v %s", [@, @, @])',
      ],
      ['bucket_counts', 'explicit_bounds'],
    ),
    { context: 'datapoint' },
  ),
  ...conditions([span, root], ['IsRootSpan()']),
  ...conditions(span, ['IsRootSpan()'], { context: 'spanevent' }),
];
