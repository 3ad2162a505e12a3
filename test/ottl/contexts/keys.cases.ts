import { histogram, log, span } from '../../reference/fixtures.ts';
import { expressions, statements } from '../../reference/ottl-cases.ts';
import { lines } from '../lines.ts';

const reads = lines`
  attributes["map"]["a"]["c"]
  attributes["map"]["x"]["y"]
  attributes["map"][0]
  attributes["missing"][0]
  attributes["empty"]["x"]
  attributes["string"][0]
  attributes["bytes"][0]
  attributes["list"][2]
  attributes["list"][3]
  attributes["list"][-1]
  attributes["list"][1.0]
  attributes["list"]["a"]
  attributes["list"][flags]
  attributes["list"][flags + 1]
  attributes["list"][0 + 1]
  attributes["list"][(0 + 1)]
  attributes["list"][Len("a")]
  attributes["list"][nil]
  attributes["list"][SPAN_KIND_SERVER]
  attributes["list"][]
  attributes["map"][attributes["list"][0]]
  attributes[Concat(["i", "nt"], "")]
  attributes[0]
  attributes[attributes["missing"]]
  attributes.int
  attributes["map"].b
  name.data
  name[0]
  events[0]
  trace_id[0]
  kind.other
  status["a"].code
  status.code.other
  span["a"].name
  span
  resource
  span.resource.attributes
  trace_state["vendor"]
  trace_state["missing"]
  trace_state["a"]["b"]
  trace_state[0]
  trace_state[name]
  otelcol.client.metadata["a"]
  otelcol.client.auth.attributes
  otelcol.grpc.metadata
  otelcol.client
`;

const writes = lines`
  set(attributes["new"]["a"]["b"], 1)
  set(attributes["new"][2]["a"], 1)
  set(attributes["new"][-1], 1)
  set(attributes["new"][name], 1)
  set(attributes["new"][flags], 1)
  set(attributes["new"][1.5], 1)
  set(attributes["empty"]["a"], 1)
  set(attributes["int"]["a"], 1)
  set(attributes["list"][1], nil)
  set(attributes["list"][3], 1)
  set(attributes[1], 1)
  set(attributes["int"], nil)
  set(attributes["new"], attributes["missing"])
  set(attributes["new"], start_time)
  set(attributes["new"]["a"], span_id)
  set(attributes["int"], start_time)
  set(attributes["int"], [1, start_time, 2])
  set(attributes, attributes["map"])
  set(attributes["map"], attributes["map"]["a"])
  set(attributes["map"]["a"], attributes["map"])
  set(attributes["map"]["x"], attributes["map"])
  set(attributes["list"][0], attributes["list"])
  set(attributes["list"], [attributes["list"], 1])
  set(cache["a"], attributes["map"]) ;; set(cache["a"]["a"]["c"], 1) ;; set(attributes["new"], cache)
  set(cache["a"], 1) ;; set(cache, nil) ;; set(attributes["new"], cache)
  set(cache, {"a": [1]}) ;; set(attributes["new"], cache["a"]) ;; set(cache["a"][0], 2)
  set(resource.attributes["a"], 1) ;; delete_key(resource.attributes, "host.name") ;; set(name, String(resource.attributes))
  set(scope.attributes["a"]["b"], 1) ;; delete_key(scope.attributes["a"], "b")
  set(resource.attributes["all"], resource.attributes)
  merge_maps(scope.attributes, scope.attributes, "update")
  set(cache["m"], {"m": {"x": 1}}) ;; merge_maps(cache["m"], cache, "update") ;; set(attributes["new"], cache)
  set(otelcol.client.addr, "a")
  keep_keys(otelcol.client.metadata, [])
  set(trace_state["other"], "x")
  set(trace_state["tenant@system"], "x y")
  set(trace_state["Upper"], "x")
  set(trace_state["new"], "x,y")
  set(trace_state["new"], 1)
  set(trace_state, "a=1 , b=2,,c=3") ;; set(trace_state["z"], trace_state["b"])
  set(trace_state, "a=1,a=2") ;; set(attributes["new"], trace_state["a"]) ;; set(trace_state["z"], "1")
  set(kind, 9) ;; set(name, Concat([kind.string, kind.deprecated_string], "|"))
  set(flags, 4294967295)
  set(start_time_unix_nano, -1) ;; set(attributes["new"], [start_time_unix_nano, String(start_time)])
  set(parent_span_id, SpanID(0x0000000000000000)) ;; set(name, parent_span_id.string)
  set(name, 1) ;; set(kind, 1)
  set(name, "a") where Len(kind) > 0 ;; set(kind, 1)
`;

const bodies = lines`
  set(body["a"], 1)
  set(attributes["new"], body["a"])
  set(body, nil) ;; set(body["a"], 1)
  set(body, [1]) ;; set(body[0], 2)
  set(body, [1]) ;; set(body[1], 2)
  set(body, {"a": 1}) ;; set(body["b"]["c"], body["a"]) ;; set(attributes["new"], body["x"])
  set(body, {"a": 1}) ;; set(body, [body, 2])
  set(body, {"a": 1}) ;; set(body["a"].string, "a")
  set(body, attributes["map"]) ;; set(body["a"]["c"], 1)
  set(body, time)
`;

export default [
  ...expressions(span, reads),
  ...statements(span, writes),
  ...statements(
    span,
    writes.filter((rules) => /start_time\b|span_id\)|1\.5|name, 1|Len/.test(rules[0])),
    { errorMode: 'ignore' },
  ),
  ...statements(log, bodies),
  ...statements(
    histogram,
    lines`
      set(attributes["a"], bucket_counts)
      set(attributes["a"], explicit_bounds)
      set(attributes["a"], bucket_counts[0])
      set(attributes["a"], Concat(bucket_counts, ","))
      set(cache["a"], [4]) ;; set(bucket_counts, cache["a"])
      set(bucket_counts, nil) ;; set(attributes["a"], String(bucket_counts))
      set(explicit_bounds, ParseJSON("[1]"))
      set(explicit_bounds, bucket_counts)
      set(count, -1) ;; set(attributes["a"], count)
      set(exemplars, metric.data_points)
      set(metric.metadata["a"], Len(metric.data_points))
    `,
    { context: 'datapoint' },
  ),
  ...statements(span, [
    {
      rule: ['set(cache["a"][10001], 1)', 'set(name, String(Len(cache["a"])))'],
      differs: { row: 'Index of a new list', ours: 'run error' },
    },
  ]),
];
