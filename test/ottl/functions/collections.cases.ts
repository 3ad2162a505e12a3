import { log } from '../../reference/fixtures.ts';
import { literal } from '../../reference/literals.ts';
import { expressions } from '../../reference/ottl-cases.ts';
import { fillIn, rules } from './rules.ts';

const parsed = (json: string) => `ParseJSON(${literal(json)})`;
const UNSORTED = [
  '[]',
  '[10, 9, -1]',
  '[3, 1.5, "a", true, 10]',
  '[10, 9, nil]',
  '[true, false]',
  '[1, 1.0, 2.0, 2]',
  '[1.0, Double("NaN"), 0.5]',
  '[2, 1, [0]]',
  '[0x02, 0x01]',
  '[9007199254740993, 9007199254740992]',
  '["😀", "\\uffff", "a", "B"]',
  '[1.0e21, "1a", 0.0000001]',
  '[time]',
  '[{"a": 1}]',
  parsed('[{"b":1},{"a":1}]'),
  'Split("b,a", ",")',
];
const LISTS = ['[1, 2.0, "3", nil, 0x04, true]', parsed('[[1],{"a":2},["x"]]')];
const ITEMS = [
  '1',
  '1.0',
  '2',
  '3',
  '"3"',
  'nil',
  '0x04',
  'true',
  '[1.0]',
  '[1]',
  '{"a": 2.0}',
  'Split("x", ",")',
  'time',
];
const THINGS = parsed('[{"k":"x"},{"k":"y"},{"k":"x"}]');

export default expressions(log, [
  ...fillIn(['Sort(@)', 'Sort(@, "desc")'], UNSORTED),
  ...LISTS.flatMap((list) => fillIn([`Index(${list}, @)`, `ContainsValue(${list}, @)`], ITEMS)),
  ...fillIn(
    [`SliceToMap(${THINGS}@)`],
    [
      '',
      ', ["k"]',
      ', ["k"], ["k"]',
      ', value_path = ["k"]',
      ', ["missing"]',
      ', ["k"], ["missing"]',
      ', []',
      ', ["k"], []',
      ', ["k", "deeper"]',
    ],
  ),
  ...rules`
    Sort([1], "up")
    Format("%T %T %T", [Sort([1]), Sort(attributes["list"]), Sort(Split("a", ","))])
    Format("%T %T %T", [Keys({}), Filter([1], (k, v) => true), Sort(${parsed('[[1]]')})])
    SliceToMap([1, "a"])
    SliceToMap([{"k": "x"}], ["k"])
    SliceToMap(${parsed('[{"k":1}]')}, ["k"])
    SliceToMap(${parsed('[{"k":"x"},1]')}, ["k"])
    SliceToMap(${parsed('[{"a":{"b":"__proto__"}}]')}, ["a", "b"])
    Keys({"b": 1, "2": 2, "__proto__": 3, "1": 4})
    Values({"b": nil, "2": [2], "1": {"a": 1.0}})
    Keys({})
    Coalesce([])
    Coalesce([nil, attributes["empty"]])
    Coalesce([nil, "", 1])
    Coalesce([false, 1])
    Coalesce([1, Int(body)])
    Coalesce([Int(body), 1])
    All([], (k, v) => false)
    All([1, 2], (k, v) => v > k)
    All([1, "x"], (_, v) => Int(v) > 1)
    All(attributes["bytes"], (k, v) => true)
    All([1], (v) => true)
    Any([], (k, v) => true)
    Any([1, "x"], (_, v) => Int(v) == 1)
    Any(attributes, (k, v) => k == "bool" and v)
    Filter(attributes, (k, _) => HasPrefix(k, "b"))
    Filter([5, 6, 7], (index, _) => index != 1)
    Filter(Split("a,b", ","), (_, v) => v == "b")
    Filter([{"a": 1}], (k, v) => true)
    Find([1, 2, 3], (_, v) => v > 1)
    Find([1], (_, v) => v > 1, (k, _) => k)
    Find([nil], (k, v) => true)
    Find([1], (k, v) => true, (k, v) => nil)
    Find(attributes, (_, v) => IsMap(v))["a"]
    MapEach(attributes["map"], (k, v) => [k, String(v)])
    MapEach([1], (k, v) => time)
    MapEach([1], (k, v) => Split("a", ""))
    MapEach([1], (k, v) => {"a": v})
    MapEach([1], (k, v) => [{"a": v}])
    MapEach([1], (k, v) => attributes["list"])
    MapEach([[1, 2], [3]], (i, row) => MapEach(row, (j, v) => 100 * i + 10 * j + v))
    MapKeys({"a": 1, "b": 2, "c": 3}, (k, v) => When(() => v == 2, k, "same"))
    MapKeys(attributes["map"], (k, _) => ToUpperCase(k))
    Reduce([1, 2], nil, (total, k, v) => [total, k, v])
    Reduce([1], 1, (total, k, v) => nil)
    Reduce({"a": 1, "b": 2}, "", (text, k, v) => Concat([text, k, v], ""))
    Nanoseconds(Reduce(["1s", "2ms"], Duration("0"), (total, _, v) => total + Duration(v)))
    When(() => true, 1, Int(body))
    When(() => false, Int(body), nil)
    When((x) => true, 1, 2)
  `,
]);
