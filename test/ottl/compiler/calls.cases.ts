import { span } from '../../reference/fixtures.ts';
import { expressions, statements } from '../../reference/ottl-cases.ts';
import { lines } from '../lines.ts';

const namedAndOptional = lines`
  Len(target="a")
  Len(Target="a")
  Len(tar_get="a")
  Len(target_="a")
  Len("a", target="bc")
  Len()
  Len(tARGET="a")
  Len(UUID(unknown, a=1))
  Substring("éa", 0, 1, utf8Safe=true)
  Substring("éa", 0, 1, utf8SAFE=true)
  Split(delimiter=",", target="a,b")
  Split(delimiter=",", "a")
  Split("a", target="b")
  Trim("a", target="bb")
  Trim(replacement="a")
  Substring("éa", 0, 1, utf8_safe=true)
  Substring("éa", 0, 1, utf8safe=true)
  ParseKeyValue("a=1;b=2", pair_delimiter=";")["b"]
`;

// A literal of the wrong type stops the load; anything else fails only when it runs.
const literalOrNot = lines`
  ToUpperCase(1)
  ToUpperCase(-1)
  ToUpperCase((1))
  ToUpperCase(1 + 1)
  ToUpperCase(nil)
  ToUpperCase(kind)
  ToUpperCase(SPAN_KIND_SERVER)
  ToUpperCase([1])
  ToUpperCase([name])
  ToUpperCase({"a": 1})
  ToUpperCase({"a": name})
  Int("x")
  Int(name)
  Trim("a", name)
  Trim("a", nil)
  Substring("abc", 0, 1, 1)
  Format("%v", nil)
  Coalesce(attributes["list"])
  IsInCIDR("1.1.1.1", [1])
  ContainsValue([{"a": 1}], 1)
  ContainsValue([attributes["list"]], 1)
  ContainsValue([[1]], 1)
  ContainsValue(attributes["bytes"], 1)
  Concat(attributes["list"], "|")
  Concat(attributes["missing"], "|")
  Concat(attributes["bytes"], "|")
  Concat(name, "|")
  Concat("a", "|")
  Concat([nil, 1.0, 0x01, [1], {"a": 1}], "|")
  Concat(ParseJSON("[null, 1e-8, [1], {\"<\": 1}]"), "|")
`;

const keysOnResults = lines`
  Split("a,b", ",")[1]
  Split("a,b", ",")[2]
  Split("a,b", ",")[-1]
  Split("a,b", ",")["a"]
  Split("a,b", ",")[1.0]
  Split("a,b", ",")[flags]
  Split("a,b", ",")[flags - 1]
  Split("a,b", ",")[1 - 1]
  Split("a,b", ",")[(1 - 1)]
  Split("a,b", ",")[Len("a")]
  Split("a,b", ",")[0][0]
  ParseJSON("{\"b\": [7]}")[attributes["list"][0]][0]
  ParseJSON("{\"a\": null}")["a"]
  ParseJSON("{\"a\": 1}")["b"]
  ParseJSON("{\"a\": 1}")[0]
  Coalesce([[{"a": 1}]])[0]["a"]
  Coalesce([0x01])[0]
  Coalesce([nil])[0]
`;

const lambdas = lines`
  MapEach([1, 2], (index, value) => index * 10 + value)
  MapEach([1], (_, _) => name)
  MapEach([1], (_, _) => _)
  MapEach([1], (a, a) => 1)
  MapEach([1], (a) => 1)
  MapEach([1], (a, b,) => 1)
  MapEach([1], (a, bB) => 1)
  MapEach([1], (a, nil) => 1)
  MapEach([1], (_, where) => where)
  MapEach([1], (_, name) => name)
  MapEach([1], (_, cache) => cache)
  MapEach([1], (_, span) => span.name)
  MapEach([1], (_, value) => value.field)
  MapEach([1], (_, value) => value == 1)
  MapEach([1], (_, value) => (not true) or IsInt(value))
  MapEach([1], (_, value) => (true))
  MapEach([1], (_, value) => (Len("ab")) + value)
  MapEach([1], (_, value) => (other) => 1)
  MapEach([1], (_, value) => value[0])
  MapEach([[5]], (index, value) => value[index])
  MapEach(ParseJSON("[{}]"), (_, value) => value["missing"])
  MapEach([1, 2], (_, outer) => MapEach([10], (_, inner) => outer + inner))
  MapEach([1], (_, value) => [MapEach([2], (_, value) => value)[0], value])
  MapEach(["int"], mapper=(_, key) => attributes[key])
  MapEach([1], 1)
  [MapEach([1], (_, value) => value), value]
  Reduce([1, 2, 3], 0, (total, _, value) => total + value)
  When(() => kind == SPAN_KIND_SERVER, "in", "out")
`;

export default [
  ...expressions(span, [...namedAndOptional, ...literalOrNot, ...keysOnResults, ...lambdas]),
  ...statements(
    span,
    lines`
      set(value="a", target=name)
      set("a", "a")
      set((name), "a")
      set(Len(name), "a")
      limit(attributes, +8, [])
      limit(attributes, 4 + 4, [])
      limit(attributes, 8.0, [])
      limit(attributes, SPAN_KIND_SERVER, [])
      limit(attributes, 8, [name])
      keep_keys(attributes["map"], Split("a", ","))
      keep_keys(attributes, attributes["list"])
      keep_keys(attributes, [1])
      keep_keys(attributes["missing"], [])
      keep_keys({"a": 1}, [])
      replace_pattern(name, "GET", "x", SHA1)
      replace_pattern(name, "GET", "$0", function=ToLowerCase)
      replace_pattern(name, "GET", "x", "SHA1")
      replace_pattern(name, "GET", "x", Sha1)
      replace_pattern(name, "GET", "x", Split)
      replace_pattern(name, "POST", "x", Split)
      replace_pattern(name, "GET", "x", Len)
    `,
  ),
];
