import { histogram, log, span } from '../../reference/fixtures.ts';
import { statements } from '../../reference/ottl-cases.ts';
import { fillIn, rules } from './rules.ts';

const fromJson = (json: string) => `set(body, ParseJSON(${JSON.stringify(json)}))`;
const FLATTEN_OPTIONS = [
  '',
  ', "p"',
  ', depth = 1',
  ', "p", 2',
  ', depth = 3',
  ', depth = 4',
  ', resolve_conflicts = true',
  ', "", 2, true',
];

export default [
  ...statements(
    log,
    rules`
    delete_key(attributes, "string")
    delete_key(attributes, "int")
    delete_key(attributes, "map")
    delete_key(attributes, "empty")
    delete_key(attributes, "missing")
    delete_key(attributes, "int") ;; delete_key(attributes, "string") ;; set(attributes["int"], 1)
    delete_key(resource.attributes, "service.name")
    delete_key(instrumentation_scope.attributes, "team")
    delete_key(attributes["map"]["a"], "c")
    delete_matching_keys(attributes, "^(int|bool)$")
    delete_matching_keys(attributes, "(?i)T$")
    delete_matching_keys(attributes, "")
    delete_matching_keys(attributes, "(")
    delete_matching_keys(attributes, Concat(["("], ""))
    keep_matching_keys(attributes, "^b")
    keep_matching_keys(attributes, "nothing")
    keep_keys(attributes, ["map", "int", "bool", "missing"])
    keep_keys(attributes, [])
    keep_keys(attributes, Split("int,list", ","))
    keep_keys(attributes, Keys({"whole": 1}))
    keep_keys(attributes, attributes["list"])
    limit(attributes, 3, ["map", "missing"])
    limit(attributes, 1, ["map", "missing"])
    limit(attributes, 2, ["map", "map"])
    limit(attributes, 3, ["map", "map"])
    limit(attributes, 2, ["empty"])
    limit(attributes, 0, [])
    limit(attributes, 9, [])
      limit(otelcol.client.metadata, 16, [])
    limit(attributes, 9223372036854775807, [])
    limit(attributes, -1, [])
    append(attributes["missing"])
    append(attributes["list"], [1], [2, [3]])
    append(attributes["list"], values = [])
    append(attributes["missing"], values = [])
    append(attributes["bytes"], 0x01)
    append(attributes["empty"], 1)
    append(attributes["bool"], values = [1.0, nil])
    append(attributes["list"], time)
    append(attributes["list"], attributes["list"])
    append(attributes["list"], Split("a", ","))
    append(attributes["list"], {"a": 1})
    append(body, 1)
    append(severity_text, 1)
    append(time, 1)
    ${fromJson('[{"a":[1]}]')} ;; append(body, 1)
    delete_index(attributes["list"], 0)
    delete_index(attributes["list"], Len(attributes["list"]) - 1)
    delete_index(attributes["list"], Index(attributes["list"], "a"))
    delete_index(attributes["list"], 3)
    delete_index(attributes["list"], -1)
    delete_index(attributes["list"], 3, 3)
    delete_index(attributes["list"], 1, 1)
    delete_index(attributes["list"], 1, 4)
    delete_index(attributes["list"], 2, 1)
    delete_index(attributes["list"], 0, 3)
    delete_index(attributes["bytes"], 0)
    merge_maps(attributes["map"], {"z": 1, "b": nil}, "upsert")
    merge_maps(attributes["map"], {"z": 1, "b": nil}, "insert")
    merge_maps(attributes["map"], {"z": 1, "b": nil}, "update")
    merge_maps(attributes["map"], {"z": 1}, "replace")
    merge_maps(attributes, attributes, "upsert")
    merge_maps(attributes["map"], attributes, "upsert")
    merge_maps(resource.attributes, attributes["map"], "insert") ;; set(attributes["map"]["a"]["c"], "changed")
    merge_maps(attributes, ParseJSON("{\"new\":{\"k\":1}}"), "upsert")
    set(body, {"a": {"a": 1, "b": 2}}) ;; merge_maps(body, body["a"], "upsert")
    truncate_all(attributes, 0)
    truncate_all(attributes, 9)
    truncate_all(attributes, 10)
    truncate_all(attributes, 12)
    truncate_all(attributes, 13)
    truncate_all(attributes, 9, false) ;; set(body, [Hex(attributes["string"]), Len(attributes["string"])])
    truncate_all(attributes, 10, true, "…")
    truncate_all(attributes, 12, false, "…")
    truncate_all(attributes, 3, true, "…")
    truncate_all(attributes, 2, true, "…")
    truncate_all(attributes, 5, utf8_safe = false)
    set(body, {"a": "😀😀", "b": ["long text"], "c": "😀"}) ;; truncate_all(body, 7)
    set(body, {"a": "😀😀"}) ;; truncate_all(body, 5, false)
    stringify_all(attributes)
    set(body, {"a": 1.0e21, "b": 0.0000001, "c": Double("NaN"), "d": Double("-Inf"), "g": -0.0}) ;; stringify_all(body)
    set(body, {"e": [Double("NaN")], "f": {"b": "<\u2028\b", "a": 0.0000001}, "h": [0x01, nil]}) ;; stringify_all(body)
    flatten(attributes, depth = 0)
    flatten(attributes, depth = -1)
    flatten(attributes, resolveConflicts = true)
    flatten(attributes)
    flatten(resource.attributes, "k8s")
    set(body, {"a": {"b": 1}, "z": 0, "a.b": 2}) ;; flatten(body)
    set(body, {"a": {"b": 1}, "z": 0, "a.b": 2, "a.b.0": 3}) ;; flatten(body, resolve_conflicts = true)
    set(body, {"a.b.0": 3, "a": {"b": 1}, "z": 0, "a.b": 2}) ;; flatten(body, resolve_conflicts = true)
    set(body, {"a": [1, 2, 3], "a.0": 4, "b": [{"x": 1}, {"x": 2}, 5, 6]}) ;; flatten(body, resolve_conflicts = true)
    set(body, {"__proto__": {"constructor": 1}, "2": 0, "1": 0}) ;; flatten(body)
    set(body, {"b": 1, "2": 2, "__proto__": 3, "1": 4}) ;; delete_key(body, "b")
    set(body, {"__proto__": 3, "toString": 4}) ;; keep_keys(body, ["__proto__", "constructor"])
    set(body, {}) ;; merge_maps(body, ParseJSON("{\"__proto__\":{\"polluted\":true}}"), "insert")
    set(body, {}) ;; merge_maps(body, {"constructor": 1}, "update")
    set(body, {"x": 1}) ;; replace_all_patterns(body, "key", "x", "__proto__")
    merge_maps(attributes, {}, "constructor")
  `,
  ),
  ...statements(
    log,
    fillIn(['clear(attributes["@"])'], ['double', 'whole', 'bool', 'bytes', 'list', 'empty']),
  ),
  ...statements(
    log,
    fillIn(
      ['clear(@)'],
      ['body', 'attributes', 'time', 'trace_id', 'span_id', 'trace_id.string', 'severity_number', 'cache'],
    ),
  ),
  ...statements(
    span,
    fillIn(
      ['clear(@)'],
      ['name', 'kind', 'status', 'status.code', 'events', 'trace_state', 'parent_span_id'],
    ),
  ),
  ...statements(
    histogram,
    [
      'clear(bucket_counts)',
      'clear(explicit_bounds)',
      'append(explicit_bounds, 7.0)',
      'append(bucket_counts, 7)',
      'delete_index(explicit_bounds, 0)',
      'delete_index(bucket_counts, 0)',
    ],
    { context: 'datapoint' },
  ),
  ...statements(
    log,
    [
      'set(body, {"a": {}, "b": [], "c": [[1, [2]], {"d": [1, {"e": 1}]}], "f": nil, "": {"": 1, "x": [2]}})',
      fromJson('{"a":[[[[1,2]]],[{"b":[1]}],[[],{},1],[5,[6,7]]]}'),
      'set(body, {"a": {"b": {"c": {"d": {"e": 0x01}}}}})',
    ].flatMap((prepare) => FLATTEN_OPTIONS.map((options) => [prepare, `flatten(body${options})`])),
  ),
];
