import { span } from '../../reference/fixtures.ts';
import { conditions, expressions } from '../../reference/ottl-cases.ts';
import { lines } from '../lines.ts';

const ONE_OF_EACH = [
  'attributes["empty"]',
  'attributes["bool"]',
  'flags',
  'Double(flags)',
  'String(flags)',
  'attributes["bytes"]',
  'attributes["list"]',
  'attributes["map"]',
  'Unix(0, 1)',
  'Duration("1ns")',
  'span_id',
];

/** All six comparisons of two values, as one list. */
const everyComparison = (left: string, right: string): string =>
  `[${['==', '!=', '<', '<=', '>', '>='].map((operator) => `When(() => ${left} ${operator} ${right}, 1, 0)`).join(', ')}]`;

const ORDERED_PAIRS = [
  ['false', 'true'],
  ['1', '1.5'],
  ['2.5', '2'],
  ['0.0', '-0.0'],
  ['9007199254740993', '9007199254740992'],
  ['9007199254740993', '9007199254740992.0'],
  ['Double("nan")', 'Double("nan")'],
  ['Double("inf")', 'Double("inf")'],
  ['"10"', '"9"'],
  ['"Z"', '"a"'],
  ['"\\uffff"', '"😀"'],
  ['""', 'nil'],
  ['0', 'false'],
  ['0x01', '0x0100'],
  ['start_time', 'end_time'],
  ['Duration("1s")', 'Duration("-1s")'],
  ['start_time_unix_nano', '1700000000123456788'],
];

export default [
  ...expressions(span, [
    ...ONE_OF_EACH.flatMap((left, index) =>
      ONE_OF_EACH.slice(index).map((right) => everyComparison(left, right)),
    ),
    ...ORDERED_PAIRS.map(([left, right]) => everyComparison(left, right)),
  ]),
  ...expressions(
    span,
    lines`
      1 + 2 * 3 - 4 / 2
      (1 + 2) * 3
      -(1 + 2) * 3
      10 - 3 - 2
      100 / 10 / 5
      7 / 2
      -7 / 2
      1 / -3
      0 * -1
      7.0 / 2
      1 + 1.0
      0.5 + 0.5
      0.1 + 0.2
      1 / 0
      1.0 / 0.0
      1 / -0.0
      1.0e308 * 10
      9007199254740991 + 2
      9007199254740991 / 2
      94906267 * 94906267
      9223372036854775807 + 1
      9223372036854775807 * 3
      9223372036854775807 + 0.0
      (-9223372036854775807 - 1) / -1
      -(-9223372036854775807 - 1)
      end_time_unix_nano - start_time_unix_nano
      start_time_unix_nano / 1000
      2 * -attributes["int"]
      -attributes["whole"] * 0.0
      +attributes["string"]
      -attributes["string"]
      -attributes["missing"]
      attributes["missing"] + 1
      1 + attributes["bool"]
      name + name
      String(end_time - start_time)
      String(start_time + Duration("1h"))
      String(Duration("1h") + start_time)
      String(start_time - Duration("1ns"))
      String(Duration("1h") - Duration("1m"))
      String(Duration("2562047h") + Duration("2562047h"))
      String(Time("2500", "%Y") - Time("1000", "%Y"))
      String(Time("1000", "%Y") - Time("2500", "%Y"))
      String(Time("2024-03-09", "%Y-%m-%d", "America/New_York") + Duration("48h"))
      String(Duration("1s") - start_time)
      String(start_time + start_time)
      String(start_time + 1)
      String(Duration("1s") * 2)
      String(Duration("1s") / Duration("1s"))
      String(-Duration("1s"))
    `,
  ),
  ...conditions(
    span,
    lines`
      attributes["missing"] == nil
      nil != attributes["missing"]
      attributes["missing"] != "a"
      attributes["missing"] < 1
      attributes["int"] == "42"
      attributes["whole"] == 2
      [1] == [1.0]
      {"a": 1} == {"a": 1.0}
      attributes["list"] == ["b", "a", 3]
      attributes["list"] == ["a", "b", 3]
      attributes["map"] == {"a": {"c": "deep"}, "b": 1}
      [{"b": 1, "a": 2}] == [{"a": 2, "b": 1}]
      [attributes["map"]] == [{"b": 1, "a": {"c": "deep"}}]
      [attributes["list"]] == [["b", "a", 3]]
      ParseJSON("[[true]]") == [[true]]
      ParseJSON("[{}]") == [{}]
      Split("a", "") == ["a"]
      Keys({"a": 1}) == ["a"]
      Keys({"a": 1}) == Split("a", "")
      {"a": Double("nan")} == {"a": Double("nan")}
      span_id == SpanID(0x1112131415161718)
      span_id == 0x1112131415161718
      status == status
      events == links
      events == nil
      end_time - start_time > Duration("1.5s")
      kind == SPAN_KIND_SERVER and status.code == STATUS_CODE_ERROR
      Len(name)
      Coalesce([nil])
      ParseJSON("[true]")[0]
      kind == 1 and Len(name)
      kind == 2 or Len(name)
      kind == 2 and flags == 1 and Len(name)
      kind == 1 or kind == 3 or kind == 2
      Len(name) and false
      Len(name) or 1 == 1
      Len(name) or not false
      Len(name) or 1 + 1 == 2
      true or unknown == 1
      false and Unknown()
    `,
  ),
];
